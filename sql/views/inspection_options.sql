-- One row per component and inspection that would lower its area risk.
with unnested as (
    select
        * exclude (grades, df_totals),
        unnest(grades) as grades,
        unnest(df_totals) as df_after
    from latest.option_lists
),

graded as (
    select
        unnested.*,
        nullif(unnested.grades[1], '-') as thinning_grade,
        nullif(unnested.grades[2], '-') as external_grade,
        nullif(unnested.grades[3], '-') as cracking_grade,
        risk.site,
        risk.equipment_id,
        risk.component_type,
        risk.plan_risk_m2_per_yr,
        risk.plan_risk_m2_per_yr * unnested.df_after / risk.plan_df_total as risk_after_m2_per_yr,
        unnested.df_after <= risk.allowed_df * (1 + 1e-9) as meets_targets
    from unnested
    inner join latest.component_risk as risk on unnested.component_id = risk.component_id
)

select
    graded.component_id,
    concat_ws(
        ' + ',
        'thinning ' || graded.thinning_grade,
        'external ' || graded.external_grade,
        'cracking ' || graded.cracking_grade
    ) as option_id,
    graded.thinning_grade as thinning_effectiveness,
    graded.external_grade as external_effectiveness,
    graded.cracking_grade as cracking_effectiveness,
    coalesce(thinning_price.cost, 0) + coalesce(external_price.cost, 0) + coalesce(cracking_price.cost, 0) as cost,
    case
        when 'illustrative' in (thinning_price.cost_basis, external_price.cost_basis, cracking_price.cost_basis)
            then 'illustrative'
        else 'owner'
    end as cost_basis,
    graded.plan_risk_m2_per_yr - graded.risk_after_m2_per_yr as risk_reduction_m2_per_yr,
    graded.risk_after_m2_per_yr,
    graded.df_after,
    graded.meets_targets,
    graded.planned_date,
    graded.equipment_id,
    graded.site,
    concat_ws(
        ' ',
        'Thinning, grade ' || graded.thinning_grade || ': ' || thinning_words.wording || '.',
        'External, grade ' || graded.external_grade || ': ' || external_words.wording || '.',
        'Cracking, grade ' || graded.cracking_grade || ': ' || cracking_words.wording || '.'
    ) as scope
from graded
left join latest.inspection_prices as thinning_price
    on graded.site = thinning_price.site and graded.component_type = thinning_price.component_type
    and thinning_price.family = 'thinning' and graded.thinning_grade = thinning_price.grade
left join latest.inspection_prices as external_price
    on graded.site = external_price.site and graded.component_type = external_price.component_type
    and external_price.family = 'external' and graded.external_grade = external_price.grade
left join latest.inspection_prices as cracking_price
    on graded.site = cracking_price.site and graded.component_type = cracking_price.component_type
    and cracking_price.family = 'cracking' and graded.cracking_grade = cracking_price.grade
left join latest.grade_wording as thinning_words
    on graded.thinning_scheme = thinning_words.scheme and graded.thinning_grade = thinning_words.grade
left join latest.grade_wording as external_words
    on graded.external_scheme = external_words.scheme and graded.external_grade = external_words.grade
left join latest.grade_wording as cracking_words
    on graded.cracking_scheme = cracking_words.scheme and graded.cracking_grade = cracking_words.grade
