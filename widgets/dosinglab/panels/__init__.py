"""The course's panels. Each works alone in any notebook: ``panels.ConstantDose(model)``.

A lesson's panels are in a folder named for its subject, one to a file. A module whose name begins
with an underscore holds what the panels beside or below it share.
"""

import re
import sys
from importlib import import_module
from pathlib import Path

if sys.platform == "emscripten":

    def __getattr__(name: str) -> type:
        """Import a panel when it is first used. In a browser, all together would delay the start."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()
        # The sandbox is a folder of its own.
        folders = [path.parent.name for path in Path(__file__).parent.glob(f"*/{module}.py*")]
        return getattr(import_module(".".join([__name__, *folders[:1], module])), name)

else:
    from dosinglab.panels.beyond_the_paper.dose_price import DosePrice
    from dosinglab.panels.beyond_the_paper.hill_map import HillMap
    from dosinglab.panels.beyond_the_paper.pills import Pills
    from dosinglab.panels.beyond_the_paper.progression import Progression
    from dosinglab.panels.beyond_the_paper.rate_hull import RateHull
    from dosinglab.panels.beyond_the_paper.washout import Washout
    from dosinglab.panels.case_study.four_schedules import FourSchedules
    from dosinglab.panels.case_study.long_course import LongCourse
    from dosinglab.panels.case_study.misjudged import Misjudged
    from dosinglab.panels.certificate.shape_price import ShapePrice
    from dosinglab.panels.certificate.tilt_line import TiltLine
    from dosinglab.panels.certificate.tilt_under_pulses import TiltUnderPulses
    from dosinglab.panels.certificate.waste import Waste
    from dosinglab.panels.constant_dose.best_dose import BestDose
    from dosinglab.panels.constant_dose.constant_dose import ConstantDose
    from dosinglab.panels.constant_dose.phase_line import PhaseLine
    from dosinglab.panels.constant_dose.shrink_map import ShrinkMap
    from dosinglab.panels.lemmas.lemma_four import LemmaFour
    from dosinglab.panels.lemmas.lemma_one import LemmaOne
    from dosinglab.panels.lemmas.lemma_three import LemmaThree
    from dosinglab.panels.lemmas.lemma_two import LemmaTwo
    from dosinglab.panels.lemmas.proof_map import ProofMap
    from dosinglab.panels.model.cases import Cases
    from dosinglab.panels.model.fraction import Fraction
    from dosinglab.panels.model.induction_limits import InductionLimits
    from dosinglab.panels.model.kill_curve import KillCurve
    from dosinglab.panels.model.two_states import TwoStates
    from dosinglab.panels.opening.surprise import Surprise
    from dosinglab.panels.optimal_control.draw_schedule import DrawSchedule
    from dosinglab.panels.optimal_control.hamiltonian import Hamiltonian
    from dosinglab.panels.optimal_control.head_start import HeadStart
    from dosinglab.panels.optimal_control.nudge import Nudge
    from dosinglab.panels.optimal_control.optimal_schedule import OptimalSchedule
    from dosinglab.panels.optimal_control.starts_and_horizons import StartsAndHorizons
    from dosinglab.panels.optimal_control.sweep_passes import SweepPasses
    from dosinglab.panels.optimal_control.sweep_steps import SweepSteps
    from dosinglab.panels.own_data.dose_interval import DoseInterval
    from dosinglab.panels.own_data.futures import Futures
    from dosinglab.panels.own_data.own_data import OwnData
    from dosinglab.panels.own_data.real_counts import RealCounts
    from dosinglab.panels.own_data.three_forms import ThreeForms
    from dosinglab.panels.own_data.twins import Twins
    from dosinglab.panels.own_data.virtual_experiment import VirtualExperiment
    from dosinglab.panels.pulsed_vs_continuous.averaging import Averaging
    from dosinglab.panels.pulsed_vs_continuous.chord import Chord
    from dosinglab.panels.pulsed_vs_continuous.halving import Halving
    from dosinglab.panels.pulsed_vs_continuous.holidays import Holidays
    from dosinglab.panels.pulsed_vs_continuous.price_of_breaks import PriceOfBreaks
    from dosinglab.panels.pulsed_vs_continuous.pulse_map import PulseMap
    from dosinglab.panels.pulsed_vs_continuous.real_cycles import RealCycles
    from dosinglab.panels.sandbox import Sandbox
    from dosinglab.panels.small_tumors.extinction import Extinction
    from dosinglab.panels.small_tumors.random_runs import RandomRuns
    from dosinglab.panels.small_tumors.two_fates import TwoFates
    from dosinglab.panels.theorems.beat_it import BeatIt
    from dosinglab.panels.theorems.break_hypothesis import BreakHypothesis
    from dosinglab.panels.theorems.referee import Referee
    from dosinglab.panels.theorems.theorem_one import TheoremOne
    from dosinglab.panels.theorems.theorem_two import TheoremTwo
    from dosinglab.panels.transient_ratio.feedback_law import FeedbackLaw
    from dosinglab.panels.transient_ratio.pacemaker import Pacemaker
    from dosinglab.panels.transient_ratio.race import Race
    from dosinglab.panels.transient_ratio.steering import Steering
    from dosinglab.panels.transient_ratio.transient_ratio import TransientRatio
    from dosinglab.panels.uniform_induction.free_dose import FreeDose
    from dosinglab.panels.uniform_induction.grid import Grid
    from dosinglab.panels.uniform_induction.hold_with_pulses import HoldWithPulses
    from dosinglab.panels.uniform_induction.tie import Tie
    from dosinglab.panels.uniform_induction.two_solvers import TwoSolvers
    from dosinglab.panels.uniform_induction.verdict import Verdict

__all__ = [
    "Averaging",
    "BeatIt",
    "BestDose",
    "BreakHypothesis",
    "Cases",
    "Chord",
    "ConstantDose",
    "DoseInterval",
    "DosePrice",
    "DrawSchedule",
    "Extinction",
    "FeedbackLaw",
    "FourSchedules",
    "Fraction",
    "FreeDose",
    "Futures",
    "Grid",
    "Halving",
    "Hamiltonian",
    "HeadStart",
    "HillMap",
    "HoldWithPulses",
    "Holidays",
    "InductionLimits",
    "KillCurve",
    "LemmaFour",
    "LemmaOne",
    "LemmaThree",
    "LemmaTwo",
    "LongCourse",
    "Misjudged",
    "Nudge",
    "OptimalSchedule",
    "OwnData",
    "Pacemaker",
    "PhaseLine",
    "Pills",
    "PriceOfBreaks",
    "Progression",
    "ProofMap",
    "PulseMap",
    "Race",
    "RandomRuns",
    "RateHull",
    "RealCounts",
    "RealCycles",
    "Referee",
    "Sandbox",
    "ShapePrice",
    "ShrinkMap",
    "StartsAndHorizons",
    "Steering",
    "Surprise",
    "SweepPasses",
    "SweepSteps",
    "TheoremOne",
    "TheoremTwo",
    "ThreeForms",
    "Tie",
    "TiltLine",
    "TiltUnderPulses",
    "TransientRatio",
    "Twins",
    "TwoFates",
    "TwoSolvers",
    "TwoStates",
    "Verdict",
    "VirtualExperiment",
    "Washout",
    "Waste",
]
