-- One row per component with a damage factor, and year.
with years as (
    select
        component_id,
        as_of,
        gff_per_yr,
        unnest(range(len(df_totals))) as years_on,
        unnest(df_totals) as df_total,
        unnest(planned_df_totals) as planned_df_total
    from latest.forecast_curves
)

select
    years.component_id,
    least(years.as_of + cast(floor(years.years_on * 365.25) as integer), risk.plan_date) as "date",
    years.df_total,
    years.planned_df_total,
    years.gff_per_yr * risk.fms * years.df_total as pof_per_yr,
    years.gff_per_yr * risk.fms * years.df_total * risk.area_m2 as risk_m2_per_yr,
    years.gff_per_yr * risk.fms * years.df_total * risk.financial_consequence as financial_risk_per_yr,
    years.gff_per_yr * risk.fms * years.df_total * risk.safety_consequence as safety_risk_per_yr
from years
inner join latest.component_risk as risk on years.component_id = risk.component_id
