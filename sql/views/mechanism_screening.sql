-- One row per component in the register and damage mechanism.
WITH verdicts AS (
    SELECT component_id, CAST(unnest(string_split(verdicts, ' ')) AS INTEGER) AS verdict
    FROM latest.component_verdicts
),

meanings AS (
    SELECT DISTINCT verdict, mechanism, result, reason
    FROM latest.screening_verdicts
)

SELECT verdicts.component_id, meanings.mechanism, meanings.result, meanings.reason
FROM verdicts
INNER JOIN meanings ON verdicts.verdict = meanings.verdict
