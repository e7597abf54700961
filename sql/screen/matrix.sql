SELECT pof_category, risk_level, components
FROM risk_matrix
ORDER BY cof_category
