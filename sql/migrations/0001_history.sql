-- What lasts from run to run. The `latest` schema and the views are rebuilt by each run, and need no migration.
-- A released migration is never edited: add the next number.
CREATE SCHEMA rbi_history;
CREATE SCHEMA latest;

-- The migrations applied. The highest version is the warehouse's format.
CREATE TABLE rbi_history.migrations (
    version INTEGER NOT NULL,
    name VARCHAR NOT NULL
);

-- The tables and views that the last run made, so that the next one replaces those and no others.
CREATE TABLE rbi_history.own_objects (
    schema_name VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    comment VARCHAR NOT NULL
);

CREATE TABLE rbi_history.runs (
    run_id INTEGER NOT NULL,
    as_of DATE NOT NULL,
    published_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    settings VARCHAR NOT NULL,
    settings_given VARCHAR NOT NULL,
    input_fingerprint VARCHAR NOT NULL,
    components BIGINT NOT NULL,
    readings BIGINT NOT NULL,
    accept_shrink BOOLEAN NOT NULL
);

CREATE TABLE rbi_history.files (
    run_id INTEGER NOT NULL,
    source_file VARCHAR NOT NULL,
    size_bytes BIGINT NOT NULL,
    sha256 VARCHAR NOT NULL
);

CREATE TABLE rbi_history.constants (
    run_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    format VARCHAR NOT NULL,
    content VARCHAR NOT NULL
);

CREATE TABLE rbi_history.checks (
    run_id INTEGER NOT NULL,
    check_name VARCHAR NOT NULL,
    rule VARCHAR NOT NULL,
    expectation VARCHAR NOT NULL,
    passed BOOLEAN NOT NULL,
    examined BIGINT NOT NULL,
    unexpected BIGINT NOT NULL,
    detail VARCHAR
);

-- Each component in each run. A fingerprint changes when that part of the component's input does.
CREATE TABLE rbi_history.components (
    run_id INTEGER NOT NULL,
    component_id VARCHAR NOT NULL,
    site VARCHAR,
    status VARCHAR,
    df_total DOUBLE,
    pof_per_yr DOUBLE,
    area_m2 DOUBLE,
    risk_m2_per_yr DOUBLE,
    risk_level VARCHAR,
    financial_risk_per_yr DOUBLE,
    due_date DATE,
    due_reason VARCHAR,
    action VARCHAR,
    readings_fingerprint UBIGINT NOT NULL,
    inspections_fingerprint UBIGINT NOT NULL,
    register_fingerprint UBIGINT NOT NULL,
    settings_fingerprint UBIGINT NOT NULL
);
