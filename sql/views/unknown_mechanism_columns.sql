-- One row per register column whose blank or faulty cells leave mechanisms unknown, the most useful first.
WITH patterns AS (
    SELECT verdicts AS pattern, count(*) AS components
    FROM latest.component_verdicts
    GROUP BY verdicts
),

pattern_verdicts AS (
    SELECT pattern, components, CAST(unnest(string_split(pattern, ' ')) AS INTEGER) AS verdict
    FROM patterns
),

wanted AS (
    SELECT DISTINCT verdict, mechanism, blank_columns, unnest(string_split(blank_columns, ', ')) AS register_column
    FROM latest.screening_verdicts
    WHERE result = 'unknown'
),

by_pattern AS (
    SELECT
        wanted.register_column,
        pattern_verdicts.components,
        count(*) AS screenings,
        count(*) FILTER (WHERE wanted.blank_columns = wanted.register_column) AS alone
    FROM pattern_verdicts
    INNER JOIN wanted ON pattern_verdicts.verdict = wanted.verdict
    GROUP BY wanted.register_column, pattern_verdicts.pattern, pattern_verdicts.components
),

named AS (
    SELECT register_column, string_agg(DISTINCT mechanism, ', ' ORDER BY mechanism) AS mechanisms
    FROM wanted
    GROUP BY register_column
)

SELECT
    by_pattern.register_column,
    CAST(sum(by_pattern.components) AS BIGINT) AS components,
    CAST(sum(by_pattern.components * by_pattern.screenings) AS BIGINT) AS unknown_screenings,
    CAST(sum(by_pattern.components * by_pattern.alone) AS BIGINT) AS settled_alone,
    named.mechanisms
FROM by_pattern
INNER JOIN named ON by_pattern.register_column = named.register_column
GROUP BY by_pattern.register_column, named.mechanisms
ORDER BY unknown_screenings DESC, by_pattern.register_column
