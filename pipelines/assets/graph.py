"""The steps. Their inputs are the only order of stages that the product has."""

from pipelines.assets.assessment import assessment, prices
from pipelines.assets.files import files
from pipelines.assets.fleet import fleet
from pipelines.assets.history import inspections, thickness
from pipelines.assets.intake import intake
from pipelines.assets.publishing import findings, gate, warehouse
from pipelines.assets.safety import fire, lopa

STEPS = [files, intake, fleet, thickness, inspections, assessment, prices, lopa, fire, findings, gate, warehouse]
