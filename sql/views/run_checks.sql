SELECT run_id, check_name, rule, expectation, passed, examined, unexpected, detail
FROM rbi_history.checks
