"""The register of the synthetic plant, as `column=value` pairs. Of two pairs for a column, the later one counts."""

NO_MECHANISM = """lining=none insulation=none naoh_pct=0 lean_amine=none h2s_in_water_ppm=0 carbonate_ppm=0
    sulfur_exposure=no chloride_ppm=0 hf_present=no h2_mol_pct=0 min_temperature_c=5 mdmt_c=-10"""
PLACE = "unit=U1 site=Strict in_service_date=2004-03-08 external_driver=marine corrosion_allowance_mm=3"
STEEL = "material=A516-70 material_class=carbon_steel joint_efficiency=0.85"
VESSEL = f"""{NO_MECHANISM} {PLACE} {STEEL} component_type=DRUM nominal_thickness_mm=16 inside_diameter_mm=1500
    design_pressure_kpag=1400 design_temperature_c=150 fluid=C6-C8 stored_phase=liquid operating_pressure_kpag=900
    operating_temperature_c=70 component_mass_kg=3000 inventory_mass_kg=20000 detection=B isolation=B"""
PIPE = f"""{VESSEL} component_type=PIPE-6 nominal_thickness_mm=7.11 inside_diameter_mm= outside_diameter_mm=168.3
    material=A106-B joint_efficiency=1 design_pressure_kpag=5000 operating_pressure_kpag=3500 component_mass_kg=400
    fatigue_failures=0 shaking=none cyclic_source=none corrosion_allowance_mm=1.5"""
TANK = f"""{NO_MECHANISM} {PLACE} {STEEL} material=A36 inside_diameter_mm=30000 fill_height_m=12 fluid=C9-C12
    operating_temperature_c=30 tank_welded=no api653_maintained=no environmental_sensitivity=high dike_escape_pct=40
    spill_onsite_pct=30 spill_offsite_pct=50"""
HOT = """design_temperature_c=660 operating_temperature_c=480 stored_phase=gas fluid=C1-C2 allowable_stress_mpa=105
    nominal_thickness_mm=22 component_mass_kg=30"""
STAINLESS = "material=A240-304 material_class=austenitic_stainless cost_material=304_ss"

REGISTER = {
    "plain": f"{VESSEL} site=Lenient geometry=cylinder inventory_mass_kg= inventory_group=Loop equipment_id=V1",
    "unread": f"{VESSEL} estimated_rate_mm_yr=0.2 rate_confidence=medium t_min_mm=9.5 external_driver=severe",
    "head": f"{VESSEL} geometry=torispherical_head nominal_thickness_mm=28 site=Lenient outage_multiplier=2",
    "sour": f"""{VESSEL} h2s_in_water_ppm=2000 water_ph=5 cyanides=yes hardness_hb=245 steel_sulfur_pct=0.015
        seamless=no hydrogen_monitoring=probes pwht=no toxic=H2S toxic_mass_pct=5 fluid=C3-C4 mitigation=deluge
        population_density_per_m2=0.002 production_cost_per_day=90000""",
    "cracked": f"{VESSEL} h2s_in_water_ppm=20 water_ph=7 pwht=yes hardness_hb=190 steel_sulfur_pct=0.002",
    "caustic": f"{VESSEL} naoh_pct=30 heat_traced=yes steamed_out=yes max_temperature_c=95",
    "amine": f"{VESSEL} lean_amine=mea max_temperature_c=90",
    "carbonate": f"{VESSEL} carbonate_ppm=600 water_ph=9.2",
    "acid": f"{VESSEL} hf_present=yes toxic=HF toxic_mass_pct=20 hardness_hb=245 steel_sulfur_pct=0.015",
    "lagged": f"""{VESSEL} insulation=mineral_wool insulation_condition=poor complexity=high water_pooling=yes
        surface_temperature_c=80 operating_temperature_c=140 coating_quality=medium coating_date=2012-04-09""",
    "lined": f"""{VESSEL} lining=organic_medium lining_date=2019-02-11 lining_condition=average lining_monitored=yes
        online_monitoring=probes corrosion_service=hcl""",
    "clad": f"{VESSEL} cladding_thickness_mm=5 base_metal_rate_mm_yr=0.9 cost_material=clad_316_ss",
    "chloride": f"{VESSEL} {STAINLESS} chloride_ppm=200 water_ph=6 surface_temperature_c=70",
    "lagged-stainless": f"""{VESSEL} {STAINLESS} insulation=calcium_silicate insulation_condition=poor
        complexity=average chloride_free_insulation=no""",
    "furnace": f"""{VESSEL} {STAINLESS} {HOT} max_temperature_c=650 sigma_content=medium sulfur_exposure=yes
        alloy_grade=regular downtime_protection=yes""",
    "reactor": f"""{VESSEL} {HOT} component_type=REACTOR material=A387-22 material_class=low_alloy h2_mol_pct=70
        htha_limit_c=500 fatt_shift_k=120 impact_curve=B cost_material=2.25Cr-1Mo""",
    "ferritic": f"""{VESSEL} {HOT} material= material_class=ferritic_stainless yield_strength_mpa=205
        tensile_strength_mpa=415 cost_material=410_ss""",
    "cold": f"{VESSEL} min_temperature_c=-45 impact_curve=A proven_service=no fluid=C3-C4",
    "shaking": f"""{PIPE} fatigue_failures=1 shaking=moderate shaking_weeks=3 cyclic_source=reciprocating
        fatigue_fix=experience fittings=8 poor_supports=yes joint_type=threaded small_branch=yes""",
    "line": f"""{PIPE} piping_class=2 injection_point=yes deadleg=yes soil_interface=yes thinning_type=local
        structural_t_min_mm=3.5 site=Lenient""",
    "wet-gas": f"""{PIPE} co2_mol_pct=3 free_water=yes wall_shear_pa=40 glycol_pct=30 inhibitor_efficiency_pct=90
        in_service_date=2021-03-08 fluid=C1-C2 stored_phase=gas nominal_thickness_mm= schedule=80 component_mass_kg=
        length_m=120""",
    "sized": f"{VESSEL} component_mass_kg= volume_m3=12 operating_temperature_c=140",
    "course": f"{TANK} component_type=COURSE-1 nominal_thickness_mm=26 specific_gravity=0.85",
    "floor": f"""{TANK} component_type=TANKBOTTOM nominal_thickness_mm=8 settlement=exceeds release_barrier=no
        soil_type=fine_sand groundwater_depth_m=4 viscosity_pa_s=0.002""",
    # Every column that no other component fills is filled here, from its declaration.
    "declared": VESSEL,
}
