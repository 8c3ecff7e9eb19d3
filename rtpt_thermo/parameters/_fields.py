"""What the records of a parameter file are made of: checked numbers, and their base classes."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field


def _ascending(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] > ends[1]:
        raise ValueError("the lower end must come first")
    return ends


Number = Annotated[float, Field(strict=True)]
Positive = Annotated[float, Field(strict=True, gt=0)]
NotNegative = Annotated[float, Field(strict=True, ge=0)]
Interval = Annotated[tuple[Number, Number], AfterValidator(_ascending)]
TemperatureRange = Annotated[tuple[Positive, Positive], AfterValidator(_ascending)]


class Record(BaseModel):
    """Immutable, finite, and without unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        # A pickle of an earlier release lacks the keys that were added since.
        stored = state["__dict__"]
        values = {
            key: stored[key] if key in stored else field.get_default()
            for key, field in type(self).model_fields.items()
        }
        super().__setstate__(state | {"__dict__": values})


class Cited(Record):
    """Values with a citation."""

    sources: Annotated[tuple[str, ...], Field(min_length=1)]
    note: str = ""
    doubt: str = ""


class Ranged(Cited):
    """Values with a citation and the temperatures at which they may be trusted."""

    T_range_K: TemperatureRange
