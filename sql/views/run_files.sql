SELECT run_id, source_file, size_bytes, sha256
FROM rbi_history.files
