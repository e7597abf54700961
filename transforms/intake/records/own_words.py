"""The plant's own words, translated by the [codes] of rbi.toml."""

from transforms.intake.records.draft import Draft
from transforms.stages import Study


def in_contract_words(draft: Draft, study: Study) -> Draft:
    return draft
