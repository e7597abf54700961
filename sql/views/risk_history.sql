SELECT
    kept.run_id,
    published.as_of,
    kept.component_id,
    kept.site,
    kept.status,
    kept.df_total,
    kept.pof_per_yr,
    kept.area_m2,
    kept.risk_m2_per_yr,
    kept.risk_level,
    kept.financial_risk_per_yr,
    kept.due_date,
    kept.due_reason,
    kept.action
FROM rbi_history.components AS kept
JOIN rbi_history.runs AS published USING (run_id)
