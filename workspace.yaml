# RBI_FOLDER=path/to/records dagster dev
load_from:
  - python_module:
      module_name: pipelines.definitions
      location_name: rbi
