-- How many components reach t_min in each year of the plan, and so need a repair budget?
WITH retiring AS (
    SELECT site, component_id, greatest(retirement_date, (SELECT arg_max(as_of, run_id) FROM runs)) AS repair_date
    FROM inspection_plan
    JOIN component_risk USING (component_id)
    WHERE repair_by_plan_date
)

SELECT year(repair_date) AS year, site, count(*) AS components
FROM retiring
GROUP BY ALL
ORDER BY year, site
