"""`rbi explain`: one component's audit trail, from source rows to due date."""
