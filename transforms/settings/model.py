"""The keys of rbi.toml. The manual's list of settings comes from these descriptions."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from transforms.settings.base import FourRising, NotNegative, Positive, Section, Share
from transforms.settings.files import DateOrder, FileRule, ThicknessUnit
from transforms.settings.fire import FireSettings
from transforms.settings.lopa import HazopSettings, LopaSettings
from transforms.settings.register import DefaultRule, Word

MANAGEMENT_KEYS = ("fms", "management_score")


class AssessmentSettings(Section):
    """The keys that the assessment of a component reads. Each is a column of its frame."""

    edition: Annotated[Literal["2016", "2008"], BeforeValidator(str)] = Field("2016", description="Of API RP 581")
    plan_years: float = Field(10, gt=0, le=100, description="From the as-of date to the plan date")
    minimum_rate_mm_yr: NotNegative = Field(0.025, description="The floor of a governing corrosion rate")
    gauge_error_mm: NotNegative = Field(0, description="A short-term rate counts only if it is beyond this scatter")
    strict_credit: bool = Field(False, description="Withdraw the credit that an `excess_credit` finding doubts")
    max_interval_years: Positive | None = Field(None, description="A statutory limit on the code interval")
    fms: Positive | None = Field(None, description="The management systems factor; 1 if nothing gives it")
    management_score: float | None = Field(None, ge=0, le=1000, description="An audit's total, in place of `fms`")
    area_risk_target_m2_yr: Positive = Field(3.716, description="The highest area risk allowed (40 ft2 per year)")
    damage_factor_target: Positive = Field(100, description="The highest total damage factor allowed")
    financial_risk_target_per_yr: Positive | None = Field(None, description="The highest financial risk allowed")
    safety_risk_target_per_yr: Positive | None = Field(None, description="The most injuries per year allowed")
    population_density_per_m2: NotNegative | None = Field(None, description="People, averaged over day and night")
    production_cost_per_day: NotNegative | None = Field(None, description="The price of a day's outage")
    equipment_cost_per_m2: NotNegative | None = Field(None, description="The price of damaged plant")
    cost_per_injury: NotNegative | None = Field(None, description="The price of a serious injury")
    cleanup_cost_per_m3: NotNegative | None = Field(None, description="The price of cleaning up a spill")
    cost_index: Positive = Field(1, description="Your money for one US dollar of 2001. It scales tables, not prices")
    financial_category_bounds: FourRising = Field([1e4, 1e5, 1e6, 1e7], description="Where categories A to D end")
    environmental_sensitivity: Literal["low", "medium", "high"] | None = Field(
        None, description="Tanks: `low`, `medium` or `high`; `medium` is assumed"
    )
    dike_escape_pct: Share | None = Field(None, description="Tanks: the share of a spill that leaves the dike")
    spill_onsite_pct: Share | None = Field(None, description="Tanks: of that, the share that stays on site")
    spill_offsite_pct: Share | None = Field(None, description="Tanks: of the rest, the share that stays on land")
    soil_type: str | None = Field(None, description="Tank bottoms: the soil under the floor")
    groundwater_depth_m: NotNegative | None = Field(None, description="Tank bottoms: the depth to groundwater")

    @model_validator(mode="after")
    def _one_management_key(self) -> Self:
        if self.fms is not None and self.management_score is not None:
            raise ValueError("give fms or management_score, not both")
        return self


class SiteSettings(AssessmentSettings):
    date_order: DateOrder | None = Field(None, description="`dmy` or `mdy`, for files whose dates read both ways")
    thickness_unit: ThicknessUnit | None = Field(None, description="For files whose headers name no unit")
    fire: FireSettings = FireSettings()


class Settings(SiteSettings):
    sites: dict[str, SiteSettings] = Field(default_factory=dict)
    files: list[FileRule] = Field(default_factory=list)
    codes: dict[str, dict[str, Word]] = Field(default_factory=dict)
    defaults: list[DefaultRule] = Field(default_factory=list)
    hazop: HazopSettings = HazopSettings()
    lopa: LopaSettings = LopaSettings()
    cluster: str | None = Field(None, description="The address of a Dask scheduler that assesses the sites")

    def own_keys(self, site: str) -> SiteSettings:
        """The site's own section, in which only `model_fields_set` was given."""
        folded = site.strip().lower()
        return next((keys for name, keys in self.sites.items() if name.strip().lower() == folded), SiteSettings())

    def for_site(self, site: str) -> SiteSettings:
        """The top-level keys, replaced one by one with those that the site gives."""
        own = self.own_keys(site)
        merged = {name: getattr(self, name) for name in SiteSettings.model_fields}
        if own.model_fields_set.intersection(MANAGEMENT_KEYS):
            merged |= dict.fromkeys(MANAGEMENT_KEYS)
        merged |= {name: getattr(own, name) for name in own.model_fields_set}
        merged["fire"] = self.fire.model_copy(update=own.fire.model_dump(exclude_unset=True))
        return SiteSettings.model_construct(**merged)
