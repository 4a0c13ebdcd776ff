"""An envelope's summary and fields."""

from fem_deck.output.envelope._paraview import write_envelope_fields
from fem_deck.output.envelope._summary import envelope_summary
from fem_deck.output.envelope._table import write_envelope_table
from fem_deck.output.envelope._types import EnvelopeEntry, EnvelopeSummary

__all__ = [
    "EnvelopeEntry",
    "EnvelopeSummary",
    "envelope_summary",
    "write_envelope_fields",
    "write_envelope_table",
]
