"""What is written for people: the report, the work pack, exports, templates and the reference pages."""
