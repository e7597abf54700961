"""The Dagster side: one run's stages, the assets over them, and the sensor and schedule that start them."""
