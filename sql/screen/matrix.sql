SELECT pof_category, cof_category, risk_level
FROM risk_matrix
