-- Is each site's risk, and its overdue work, falling from run to run?
SELECT
    site,
    run_id,
    as_of,
    sum(risk_m2_per_yr) AS risk_m2_per_yr,
    count(*) FILTER (WHERE risk_level = 'high') AS high_risk,
    count(*) FILTER (WHERE action = 'repair_or_replace') AS to_repair,
    count(*) FILTER (WHERE due_date <= as_of) AS overdue,
    count(*) FILTER (WHERE risk_m2_per_yr IS NULL) AS without_risk
FROM risk_history
GROUP BY site, run_id, as_of
ORDER BY site, run_id
