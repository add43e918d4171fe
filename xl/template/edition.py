"""Where a sheet's results come from: the add-in's functions, or the portable columns."""

from collections.abc import Mapping
from typing import Protocol

from qrla.fields.model import INPUTS, RESULTS
from xl import names, paper
from xl.functions.item import FUNCTION_FOR, POSITIONAL
from xl.write.sheet import Formula, quoted

ADVICE = "advice"  # beside the results: the sentence that says what to do
OFFER_ROWS = 8  # on the Offers sheet

# Each input as the Parameters sheet has it.
PARAMETERS = {name: names.input_name(name) for name in INPUTS}

EXAMPLE_CELLS: dict[str, float | Formula] = {**paper.EXAMPLE, "sigma": Formula("15/SQRT(7)")}

_BAD_INPUT = (
    "No answer: an input is an error value. Mend its formula, or undo if you cut and pasted it."
)
_NO_MACROS = (
    "No answer: the QRLA_ functions are not available here. Enable macros, or see the Help sheet."
)


class Edition(Protocol):
    portable: bool

    def results(self, title: str, inputs: Mapping[str, str]) -> Mapping[str, Formula]:
        """A formula for each result, and for ADVICE, of the item whose inputs are these cells."""


class AddInEdition:
    portable = False

    def results(self, title: str, inputs: Mapping[str, str]) -> Mapping[str, Formula]:
        cells = [inputs[name] for name in POSITIONAL if name in inputs]
        if len(inputs) > len(POSITIONAL):
            cells.append(names.OPTIONS_BLOCK)
        item = ",".join(cells)
        # INDEX would turn the error of a bad item into #REF!.
        cost = names.output_name("annual_cost")
        formulas = {
            name: f"IF(ISERROR({cost}),{cost},INDEX(QRLA_POLICY({item}),{row},2))"
            for row, name in enumerate(RESULTS, 1)
        }
        formulas |= {name: f"{function}({item})" for name, function in FUNCTION_FOR.items()}
        formulas["implied_shortage_cost"] = f"QRLA_SHORTAGE_COST({item})"
        p, d = PARAMETERS["shortage_cost"], PARAMETERS["demand"]
        fill_rate = names.output_name("guaranteed_fill_rate")
        formulas["annual_shortage_cost"] = f"N({p})*N({d})*(1-{fill_rate})"
        # LibreOffice does not call a function that has an error among its arguments.
        bad_input = f"SUMPRODUCT(--ISERROR({names.INPUTS_BLOCK}))>0"
        silence = f"IF({bad_input},{quoted(_BAD_INPUT)},{quoted(_NO_MACROS)})"
        formulas[ADVICE] = f"IFERROR(QRLA_WHY({item}),{silence})"
        return {name: Formula(text) for name, text in formulas.items()}
