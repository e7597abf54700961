-- Which equipment carries four fifths of the fleet's area risk?
WITH ranked AS (
    SELECT
        site,
        unit,
        equipment_id,
        risk_m2_per_yr,
        100 * risk_m2_per_yr / sum(risk_m2_per_yr) OVER () AS share_pct
    FROM equipment_risk
    WHERE risk_m2_per_yr > 0
)

SELECT *, sum(share_pct) OVER (ORDER BY share_pct DESC, site, unit, equipment_id) AS running_share_pct
FROM ranked
QUALIFY running_share_pct - share_pct < 80
ORDER BY running_share_pct
