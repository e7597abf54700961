-- One row: every count on the screen that ends a run.
WITH run AS (SELECT as_of, components, readings FROM runs ORDER BY run_id DESC LIMIT 1)

SELECT *
FROM run,
    (
        SELECT
            count(*) FILTER (status = 'incomplete') AS incomplete,
            count(*) FILTER (mechanisms_unknown > 0) AS unscreened,
            sum(mechanisms_unknown) AS unknown
        FROM component_risk
    ),
    (
        SELECT
            count(*) FILTER (overdue) AS overdue,
            count(*) FILTER (action = 'repair_or_replace') AS repairs,
            count(*) FILTER (NOT overdue AND due_date <= (SELECT as_of + 365 FROM run)) AS soon
        FROM inspection_plan
    ),
    (SELECT coalesce(sum(rows_set_aside), 0) AS set_aside FROM input_sheets),
    (SELECT count(*) AS thin_set_aside FROM {thin_rows}),
    (SELECT count(*) AS warnings FROM findings WHERE severity = 'warning'),
    (SELECT count(*) AS moved, count(*) FILTER (risk_m2_per_yr > previous_risk_m2_per_yr) AS riskier FROM risk_changes),
    (
        SELECT
            count(*) AS hazop_rows,
            count(*) FILTER (needs_lopa) AS needs_lopa,
            count(*) FILTER (status = 'unranked') AS unranked,
            count(*) FILTER (status = 'incomplete') AS open_hazop_rows
        FROM hazop_risk
    ),
    (
        SELECT
            count(*) AS scenarios,
            count(*) FILTER (NOT sufficient) AS gaps,
            count(*) FILTER (sufficient AND insufficient_date IS NOT NULL) AS later_gaps,
            count(*) FILTER (status = 'incomplete') AS open_scenarios
        FROM lopa_results
    ),
    (SELECT count(*) AS sifs, count(*) FILTER (verdict NOT IN ('pass', 'no_requirement')) AS weak_sifs FROM sif_verification),
    (
        SELECT
            count(*) AS units,
            count(*) FILTER (matrix_class = 'unacceptable') AS unacceptable,
            count(*) FILTER (matrix_class = 'alarp') AS alarp,
            count(*) FILTER (status = 'incomplete') AS open_units
        FROM fire_risk
    )
