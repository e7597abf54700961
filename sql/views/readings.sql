SELECT
    cmls.component_id,
    cmls.cml_id,
    readings.point,
    readings.date,
    readings.thickness_mm,
    readings.used,
    readings.status,
    readings.nominal_thickness_mm,
    readings.t_min_mm,
    readings.extra,
    readings.metal_temperature_when_read_c,
    coalesce(readings.as_read_mm, readings.thickness_mm) AS as_read_mm,
    sources.source_file,
    sources.source_sheet,
    readings.source_row
FROM latest.reading_values AS readings
JOIN latest.cml_names AS cmls USING (cml_key)
JOIN latest.reading_sources AS sources USING (source_key)
