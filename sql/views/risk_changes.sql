WITH last_two_runs AS (
    SELECT
        newer.run_id,
        newer.as_of <> older.as_of AS time_passed,
        newer.product_version <> older.product_version AS version_changed
    FROM rbi_history.runs AS newer
    JOIN rbi_history.runs AS older ON older.run_id = newer.run_id - 1
    WHERE newer.run_id = (SELECT max(run_id) FROM rbi_history.runs)
),

newer AS (
    SELECT * FROM rbi_history.components WHERE run_id = (SELECT run_id FROM last_two_runs)
),

older AS (
    SELECT * FROM rbi_history.components WHERE run_id = (SELECT run_id - 1 FROM last_two_runs)
),

moved AS (
    SELECT
        coalesce(newer.component_id, older.component_id) AS component_id,
        coalesce(newer.site, older.site) AS site,
        older.risk_m2_per_yr AS previous_risk_m2_per_yr,
        newer.risk_m2_per_yr,
        older.risk_level AS previous_risk_level,
        newer.risk_level,
        older.df_total AS previous_df_total,
        newer.df_total,
        older.due_date AS previous_due_date,
        newer.due_date,
        CASE
            WHEN older.component_id IS NULL THEN 'added'
            WHEN newer.component_id IS NULL THEN 'removed'
            ELSE concat_ws(
                ', ',
                CASE WHEN newer.readings_fingerprint <> older.readings_fingerprint THEN 'new readings' END,
                CASE WHEN newer.inspections_fingerprint <> older.inspections_fingerprint THEN 'new inspection' END,
                CASE WHEN newer.register_fingerprint <> older.register_fingerprint THEN 'changed register' END,
                CASE WHEN newer.settings_fingerprint <> older.settings_fingerprint THEN 'changed settings' END
            )
        END AS input_causes
    FROM newer
    -- Ids match whatever their letter case and kind of dash.
    FULL JOIN older
        ON regexp_replace(lower(newer.component_id), '[\p{Pd}\x{2212}]', '-', 'g')
        = regexp_replace(lower(older.component_id), '[\p{Pd}\x{2212}]', '-', 'g')
    -- A null never passes for equal, and the last digits of a float are no change.
    WHERE newer.status IS DISTINCT FROM older.status
        OR newer.due_date IS DISTINCT FROM older.due_date
        OR newer.action IS DISTINCT FROM older.action
        OR newer.risk_level IS DISTINCT FROM older.risk_level
        OR coalesce(
            abs(newer.risk_m2_per_yr - older.risk_m2_per_yr) > 1e-9 * older.risk_m2_per_yr,
            newer.risk_m2_per_yr IS DISTINCT FROM older.risk_m2_per_yr
        )
        OR coalesce(
            abs(newer.financial_risk_per_yr - older.financial_risk_per_yr) > 1e-9 * older.financial_risk_per_yr,
            newer.financial_risk_per_yr IS DISTINCT FROM older.financial_risk_per_yr
        )
        OR coalesce(
            abs(newer.df_total - older.df_total) > 1e-9 * older.df_total,
            newer.df_total IS DISTINCT FROM older.df_total
        )
)

SELECT
    component_id,
    site,
    previous_risk_m2_per_yr,
    risk_m2_per_yr,
    previous_risk_level,
    risk_level,
    previous_df_total,
    df_total,
    previous_due_date,
    due_date,
    CASE
        WHEN input_causes <> '' THEN input_causes
        WHEN version_changed THEN 'product version'
        WHEN time_passed THEN 'time alone'
        ELSE 'other input'
    END AS causes,
    current_attention
FROM moved
LEFT JOIN (SELECT component_id, attention AS current_attention FROM latest.component_risk) USING (component_id)
CROSS JOIN last_two_runs
