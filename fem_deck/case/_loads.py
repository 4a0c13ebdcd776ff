"""`[[load_cases]]`, `[[vehicles]]` and `[[combinations]]`."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from fem_deck.case import _limits as limits
from fem_deck.case._base import ANY_CASE, Interval, Name, Point, Table, at_most, beside_case, within
from fem_deck.case._bulk import BulkLoad
from fem_deck.case._errors import InputError, quoted, refuse
from fem_deck.case._first_use import Seldom
from fem_deck.case._rolling import RollingLoad
from fem_deck.case._stowage import StowageLoad
from fem_deck.case._units import Angle, Force, ForcePerLength, Length, Number, Pressure

PatchSize = Annotated[Length, within(5, 1e5, "mm", "m")]
Factor = Annotated[Number, within(0.01, 10)]
Heading = Annotated[Angle, within(-360, 360, "deg")]
DeckPressure = Annotated[Pressure, within(-10, 10, "MPa", "kPa")]
CogHeight = Annotated[Length, within(50, 2e4, "mm", "m")]


def _zero_or_vehicle_sized(value: float) -> float:
    if value and not 100 <= value <= 5e4:
        hint = f'; a bare number is in mm, so write "{value:g} m" if you meant that' * (0.1 <= value <= 50)
        raise ValueError(f"{value:g} mm is neither 0 nor within 100 to 50000 mm{hint}")
    return value


Distance = Annotated[Length, AfterValidator(_zero_or_vehicle_sized)]


def or_table(kind: str, listed: Any) -> WrapValidator:
    """Lets the name of a table of `kind` stand for a list of the type `listed`."""

    def resolve(value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if not isinstance(value, str):
            return validate(value)
        from fem_deck.case._load_rows import READERS

        if not Path(value).suffix or "\0" in value:
            raise ValueError(
                f"expected a list, [...], or the name of a .csv or .xlsx file, not {quoted(value)}"
            )
        path = beside_case(Path(value), info)
        read = (info.context or {}).setdefault("tables", {})  # many load cases may name one file
        if (kind, path) not in read:
            try:
                read[kind, path] = READERS[kind](path)
            except InputError as error:
                read[kind, path] = error
        if isinstance(read[kind, path], InputError):
            raise read[kind, path]
        return read[kind, path]

    return WrapValidator(resolve, json_schema_input_type=listed | str)


class Imprint(Table):
    width: PatchSize
    length: PatchSize


class Tyre(Table):
    """What fixes an imprint and its force."""

    load: Annotated[Force, Field(gt=0)] | None = None
    tyre_width: Annotated[Length, within(20, 3000, "mm", "m")] | None = None
    tyre_pressure: Annotated[Pressure, within(0.005, 5, "MPa", "bar")] | None = None
    imprint: Imprint | None = None
    load_factor: Factor = 1.1

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.imprint is None:
            missing = [key for key in ("load", "tyre_width", "tyre_pressure") if getattr(self, key) is None]
            if missing:
                raise ValueError(f"the RRR imprint needs {' and '.join(missing)}; or give an imprint")
        elif (self.load is None) == (self.tyre_pressure is None) or self.tyre_width is not None:
            raise ValueError("an imprint takes either load or tyre_pressure, and no tyre_width")
        return self


class Wheel(Tyre):
    at: Point
    heading: Heading = 0.0


class TabledWheel(Wheel):
    origin: str  # file and line, for messages


class Axle(Tyre):
    """`load` is the whole axle's; `spacing` is the distance behind the axle before."""

    spacing: Distance = 0.0
    track: Distance
    tyres: Annotated[Literal["single", "twin"], ANY_CASE] = "single"
    twin_spacing: Annotated[Length, within(20, 5000, "mm", "m")] | None = None

    @model_validator(mode="after")
    def _tyres_are_apart(self) -> Self:
        width = self.imprint.width if self.imprint else self.tyre_width or 0.0
        if self.tyres == "single" and self.twin_spacing is not None:
            raise refuse("twin_spacing", 'needs tyres = "twin"')
        if self.twin_spacing is not None and self.twin_spacing < width:
            raise refuse("twin_spacing", f"is from centre to centre, so at least the width of {width:g} mm")
        if 0 < self.track < width + (self.twin_spacing or width) * (self.tyres == "twin"):
            raise refuse("track", "is so small that the left and right tyres overlap")
        return self


class Vehicle(Table):
    name: Name
    axles: Annotated[tuple[Axle, ...], Field(min_length=1), at_most(limits.AXLES)]
    cog_height: CogHeight | None = None

    @model_validator(mode="after")
    def _axles_follow_each_other(self) -> Self:
        causes = (
            "is the distance behind the axle before, so the first axle has none",
            "is needed: the distance behind the axle before",
        )
        wrong = [i for i, axle in enumerate(self.axles) if bool(axle.spacing) != bool(i)]
        if wrong:
            raise InputError((f"axles[{i}].spacing", causes[i > 0]) for i in wrong)
        return self


class Placement(Table):
    """A vehicle with the centre of its first axle `at` a point."""

    vehicle: Name
    at: Point
    heading: Heading = 0.0


class TabledPlacement(Placement):
    origin: str


class AreaPressure(Table):
    """Uniform, or linear from `pressure` to `pressure_end` over the range that `along` names."""

    pressure: DeckPressure
    pressure_end: DeckPressure | None = None
    along: Annotated[Literal["x", "y", "z"], ANY_CASE] | None = None
    bulkhead: Name | None = None
    x: Interval | None = None
    y: Interval | None = None
    z: Interval | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.pressure_end is None) != (self.along is None):
            raise ValueError("a varying pressure needs both pressure_end and along")
        if self.bulkhead is None and (self.z is not None or self.along == "z"):
            raise ValueError("z applies to a bulkhead only; name one, or use x and y for the deck")
        return self


def _one_force(load: object, force: object) -> None:
    if (load is None) == (force is None):
        raise ValueError("give either load (downwards) or force = [x, y, z] (z upwards)")


class LineLoad(Table):
    """`load` acts downwards; `force` gives x, y and z (up) instead."""

    start: Point = Field(alias="from")
    end: Point = Field(alias="to")
    load: ForcePerLength | None = None
    force: tuple[ForcePerLength, ForcePerLength, ForcePerLength] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _one_force(self.load, self.force)
        if self.start == self.end:
            raise ValueError("from and to are the same point; use a pad for a force at one place")
        return self


class Pad(Table):
    """`load` acts downwards; `force` gives x, y and z (up) instead."""

    at: Point
    length: PatchSize
    width: PatchSize
    heading: Heading = 0.0
    load: Force | None = None
    force: tuple[Force, Force, Force] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _one_force(self.load, self.force)
        return self


_FEW_ENOUGH = at_most(limits.LOADS)


class LoadCaseTable(Table):
    name: Name
    wheels: Annotated[tuple[Wheel, ...], _FEW_ENOUGH, or_table("wheels", tuple[Wheel, ...])] = ()
    vehicles: Annotated[
        tuple[Seldom[Placement], ...], _FEW_ENOUGH, or_table("placements", tuple[Seldom[Placement], ...])
    ] = ()
    pressures: Annotated[tuple[Seldom[AreaPressure], ...], _FEW_ENOUGH] = ()
    line_loads: Annotated[tuple[Seldom[LineLoad], ...], _FEW_ENOUGH] = ()
    pads: Annotated[tuple[Seldom[Pad], ...], _FEW_ENOUGH] = ()
    self_weight: bool = False
    dynamic_factor: Factor = 1.0
    rolling: Seldom[RollingLoad] | None = None
    bulk: Seldom[BulkLoad] | None = None
    stowage: Seldom[StowageLoad] | None = None


class Combination(Table):
    name: Name
    factors: Annotated[dict[str, Annotated[Number, within(-100, 100)]], Field(min_length=1)]
