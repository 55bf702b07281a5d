"""The course's panels. Each works alone in any notebook: ``panels.ConstantDose(model)``."""

from dosinglab.panels.best_dose import BestDose
from dosinglab.panels.cases import Cases
from dosinglab.panels.constant_dose import ConstantDose
from dosinglab.panels.draw_schedule import DrawSchedule
from dosinglab.panels.fraction import Fraction
from dosinglab.panels.hamiltonian import Hamiltonian
from dosinglab.panels.head_start import HeadStart
from dosinglab.panels.induction_limits import InductionLimits
from dosinglab.panels.kill_curve import KillCurve
from dosinglab.panels.optimal_schedule import OptimalSchedule
from dosinglab.panels.phase_line import PhaseLine
from dosinglab.panels.shrink_map import ShrinkMap
from dosinglab.panels.starts_and_horizons import StartsAndHorizons
from dosinglab.panels.surprise import Surprise
from dosinglab.panels.sweep_steps import SweepSteps
from dosinglab.panels.two_states import TwoStates

__all__ = [
    "BestDose",
    "Cases",
    "ConstantDose",
    "DrawSchedule",
    "Fraction",
    "Hamiltonian",
    "HeadStart",
    "InductionLimits",
    "KillCurve",
    "OptimalSchedule",
    "PhaseLine",
    "ShrinkMap",
    "StartsAndHorizons",
    "Surprise",
    "SweepSteps",
    "TwoStates",
]
