"""From damage and consequence to risk, due dates and the inspections to do."""

from rbi_core.planning.plan import Plan, assess_plan

__all__ = ["Plan", "assess_plan"]
