"""What starts a run unattended: the job, its sensor and schedule, and the UI server."""
