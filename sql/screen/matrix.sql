SELECT pof_category, risk_level, components
FROM matrix_counts
ORDER BY cof_category
