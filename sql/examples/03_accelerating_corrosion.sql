-- Where is the wall now thinning at least half again as fast as over its life?
SELECT component_id, cml_id, last_date, last_thickness_mm, long_term_rate_mm_yr, short_term_rate_mm_yr, remaining_life_yr
FROM cml_status
WHERE short_term_rate_mm_yr >= 0.1 AND short_term_rate_mm_yr >= 1.5 * long_term_rate_mm_yr
ORDER BY remaining_life_yr, component_id, cml_id
LIMIT 100
