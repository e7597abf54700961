"""The rows of `fault_trees`, each checked alone and against the ids of its tree."""

import polars as pl

from transforms.intake.tables import Validated
from transforms.registry.ids import match_key
from transforms.registry.inputs.fire import FAULT_TREES
from transforms.safety.fire.suggestions import nearest_sentence
from transforms.safety.rows import Check, Log, distinct, is_given, key_of, repeated_id, rows_of, with_reason

GATE = pl.col("gate")
VOTES = pl.col("votes")
INPUT_COUNT = pl.col("input_keys").list.len()
IS_GATE = is_given("gate") | (INPUT_COUNT > 0)
HAS_PROBABILITY, HAS_FREQUENCY = is_given("probability"), is_given("frequency_per_yr")


def checked_events(validated: Validated, log: Log) -> pl.DataFrame:
    """The distinct rows, with `tree_key`, `event_key` and `input_keys`. A faulty one has a `reason`."""
    typed = pl.col("inputs").fill_null("").str.split(";").list.eval(pl.element().str.strip_chars())
    rows = rows_of(FAULT_TREES, validated).with_columns(typed_inputs=typed.list.filter(pl.element() != ""))
    rows = rows.with_columns(
        tree_key=key_of("tree_id"),
        event_key=key_of("event_id"),
        input_keys=pl.col("typed_inputs").list.eval(match_key(pl.element()).unique(maintain_order=True)),
    )
    # The order and spacing of its inputs do not make a gate another gate.
    rows = distinct(rows.with_columns(inputs=pl.col("input_keys").list.sort().list.join(";")), FAULT_TREES)
    rows = log.reject(rows, "tree_id", repeated_id("event_id", "tree_key", "event_key"), *_row_checks())
    return _with_inputs_found(rows, log)


def _row_checks() -> list[Check]:
    def about(text: str, *figures: pl.Expr) -> pl.Expr:
        return pl.format(f"Event {{}} {text}", pl.col("event_id").fill_null("with no id"), *figures)

    gate_has_value = about("is a gate, whose value is calculated. Clear this cell, or its gate and inputs.")
    implied_votes = pl.when(GATE == "and").then(INPUT_COUNT).when(GATE == "or").then(1)
    return [
        Check(
            "missing_value", "gate", IS_GATE & ~is_given("gate"), about("has inputs but no gate. Give and, or or vote.")
        ),
        Check(
            "missing_value",
            "inputs",
            GATE.is_not_null() & (INPUT_COUNT == 0),
            about("is a gate with no inputs. List their event ids, split by ;."),
        ),
        Check(
            "missing_value",
            "votes",
            (GATE == "vote") & ~is_given("votes"),
            about("is a vote with no votes. Give the number of inputs that must happen."),
        ),
        Check(
            "bad_value",
            "votes",
            (GATE == "vote") & (INPUT_COUNT > 0) & (VOTES > INPUT_COUNT),
            about("needs {} votes, but has {} different inputs. Mend votes or inputs.", VOTES, INPUT_COUNT),
            VOTES,
        ),
        Check(
            "bad_value",
            "votes",
            (INPUT_COUNT > 0) & (implied_votes != VOTES),
            about("is an '{}' gate, which votes = {} contradicts. Make it a vote, or clear votes.", GATE, VOTES),
            VOTES,
        ),
        Check("bad_value", "probability", IS_GATE & pl.col("probability").is_not_null(), gate_has_value),
        Check("bad_value", "frequency_per_yr", IS_GATE & pl.col("frequency_per_yr").is_not_null(), gate_has_value),
        Check(
            "missing_value",
            "probability",
            ~IS_GATE & ~HAS_PROBABILITY & ~HAS_FREQUENCY,
            about("has no probability, frequency_per_yr or gate. Give one of them."),
        ),
        Check(
            "bad_value",
            "frequency_per_yr",
            ~IS_GATE & HAS_PROBABILITY & HAS_FREQUENCY,
            about("has both a probability and a frequency_per_yr. Clear one."),
            pl.col("frequency_per_yr"),
        ),
    ]


def _with_inputs_found(rows: pl.DataFrame, log: Log) -> pl.DataFrame:
    unknown = (
        rows.drop_nulls("tree_key")
        .explode("typed_inputs")
        .drop_nulls("typed_inputs")
        .with_columns(input_key=key_of("typed_inputs"))
        .join(
            rows,
            left_on=["tree_key", "input_key"],
            right_on=["tree_key", "event_key"],
            how="anti",
            maintain_order="left",
        )
        .unique(["tree_key", "event_key", "input_key"], keep="first", maintain_order=True)
    )
    for (tree_key,), broken in unknown.partition_by("tree_key", as_dict=True).items():
        known = rows.filter(pl.col("tree_key") == tree_key)["event_id"].drop_nulls()
        message = pl.format(
            "The input {} is not an event of tree {}. {}Correct the id or add the event, and split inputs by ;.",
            "typed_inputs",
            "tree_id",
            nearest_sentence("typed_inputs", broken["typed_inputs"], known),
        )
        check = Check("unknown_reference", "inputs", pl.col("input_key").is_not_null(), message, pl.col("typed_inputs"))
        log.reject(broken, "tree_id", check)
    is_broken = pl.col("tree_key").is_in(unknown["tree_key"].unique().to_list())
    return with_reason(rows.with_columns(is_readable=pl.col("reason").is_null()), is_broken, "An input is unknown.")
