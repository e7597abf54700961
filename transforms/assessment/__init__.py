"""Damage, consequence, risk and plan for the fleet."""

from transforms.assessment.fleet import assess_fleet
from transforms.assessment.links import link_components

__all__ = ["assess_fleet", "link_components"]
