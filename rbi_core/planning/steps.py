"""The steps from damage factor to due date, labelled for an audit trail."""

from rbi_core.workings import Step

RISK_STEPS = (
    Step("gff_per_yr", "Generic failure frequency", "per yr"),
    Step("fms", "Management systems factor"),
    Step("pof_per_yr", "Probability of failure", "per yr", "{gff_per_yr} x {fms} x {df_total}"),
    Step("risk_m2_per_yr", "Area risk", "m2/yr", "{pof_per_yr} x {area_m2}"),
    Step("financial_risk_per_yr", "Financial risk", "per yr", "{pof_per_yr} x {financial_consequence}"),
    Step("safety_risk_per_yr", "Safety risk", "injuries/yr", "{pof_per_yr} x {safety_consequence}"),
    Step("pof_category", "Probability category"),
    Step("cof_category", "Consequence category"),
    Step("risk_level", "Risk level", "", "the matrix at {pof_category}{cof_category}"),
    Step("plan_df_total", "Total damage factor at the plan date"),
    Step("plan_pof_per_yr", "Probability at the plan date", "per yr", "{gff_per_yr} x {fms} x {plan_df_total}"),
    Step("plan_risk_m2_per_yr", "Area risk at the plan date", "m2/yr", "{plan_pof_per_yr} x {area_m2}"),
)

DUE_STEPS = (
    Step(
        "area_allowed_df",
        "Factor allowed by the area target",
        equation="{area_risk_target_m2_yr} / ({gff_per_yr} x {fms} x {area_m2})",
    ),
    Step(
        "financial_allowed_df",
        "Factor allowed by the financial target",
        equation="{financial_risk_target_per_yr} / ({gff_per_yr} x {fms} x {financial_consequence})",
    ),
    Step(
        "safety_allowed_df",
        "Factor allowed by the safety target",
        equation="{safety_risk_target_per_yr} / ({gff_per_yr} x {fms} x {safety_consequence})",
    ),
    Step("damage_factor_target", "Damage factor target"),
    Step("allowed_df", "Highest factor allowed", equation="the least of these ({allowed_by})"),
    Step("target_date", "Target date", equation="the first day from {as_of} to {plan_date} above {allowed_df}"),
    Step("due_date", "Due date", equation="the earliest of {retirement_date}, {target_date} and {code_due_date}"),
    Step("due_reason", "Due because of"),
    Step("overdue", "Overdue"),
)

ACTION_STEPS = (
    Step("lowest_df", "Lowest factor that any inspection leaves at the plan date"),
    Step("action", "Action"),
    Step("thinning_effectiveness", "Thinning grade"),
    Step("external_effectiveness", "External grade"),
    Step("cracking_effectiveness", "Cracking grade"),
    Step("df_after", "Total damage factor at the plan date, with these grades"),
    Step("risk_after_m2_per_yr", "Area risk then", "m2/yr", "{gff_per_yr} x {fms} x {df_after} x {area_m2}"),
    Step("scope", "Scope"),
)
