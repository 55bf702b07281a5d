"""The course's panels. Each works alone in any notebook: ``panels.ConstantDose(model)``."""

from dosinglab.panels.averaging import Averaging
from dosinglab.panels.beat_it import BeatIt
from dosinglab.panels.best_dose import BestDose
from dosinglab.panels.break_hypothesis import BreakHypothesis
from dosinglab.panels.cases import Cases
from dosinglab.panels.chord import Chord
from dosinglab.panels.constant_dose import ConstantDose
from dosinglab.panels.dose_interval import DoseInterval
from dosinglab.panels.dose_price import DosePrice
from dosinglab.panels.draw_schedule import DrawSchedule
from dosinglab.panels.extinction import Extinction
from dosinglab.panels.feedback_law import FeedbackLaw
from dosinglab.panels.four_schedules import FourSchedules
from dosinglab.panels.fraction import Fraction
from dosinglab.panels.free_dose import FreeDose
from dosinglab.panels.halving import Halving
from dosinglab.panels.hamiltonian import Hamiltonian
from dosinglab.panels.head_start import HeadStart
from dosinglab.panels.hill_map import HillMap
from dosinglab.panels.hold_with_pulses import HoldWithPulses
from dosinglab.panels.induction_limits import InductionLimits
from dosinglab.panels.kill_curve import KillCurve
from dosinglab.panels.lemma_four import LemmaFour
from dosinglab.panels.lemma_one import LemmaOne
from dosinglab.panels.lemma_three import LemmaThree
from dosinglab.panels.lemma_two import LemmaTwo
from dosinglab.panels.long_course import LongCourse
from dosinglab.panels.misjudged import Misjudged
from dosinglab.panels.optimal_schedule import OptimalSchedule
from dosinglab.panels.own_data import OwnData
from dosinglab.panels.phase_line import PhaseLine
from dosinglab.panels.pills import Pills
from dosinglab.panels.price_of_breaks import PriceOfBreaks
from dosinglab.panels.progression import Progression
from dosinglab.panels.proof_map import ProofMap
from dosinglab.panels.pulse_map import PulseMap
from dosinglab.panels.race import Race
from dosinglab.panels.random_runs import RandomRuns
from dosinglab.panels.rate_hull import RateHull
from dosinglab.panels.real_cycles import RealCycles
from dosinglab.panels.referee import Referee
from dosinglab.panels.sandbox import Sandbox
from dosinglab.panels.shrink_map import ShrinkMap
from dosinglab.panels.starts_and_horizons import StartsAndHorizons
from dosinglab.panels.steering import Steering
from dosinglab.panels.surprise import Surprise
from dosinglab.panels.sweep_steps import SweepSteps
from dosinglab.panels.theorem_one import TheoremOne
from dosinglab.panels.theorem_two import TheoremTwo
from dosinglab.panels.three_forms import ThreeForms
from dosinglab.panels.transient_ratio import TransientRatio
from dosinglab.panels.twins import Twins
from dosinglab.panels.two_fates import TwoFates
from dosinglab.panels.two_solvers import TwoSolvers
from dosinglab.panels.two_states import TwoStates
from dosinglab.panels.verdict import Verdict
from dosinglab.panels.virtual_experiment import VirtualExperiment
from dosinglab.panels.washout import Washout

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
    "Halving",
    "Hamiltonian",
    "HeadStart",
    "HillMap",
    "HoldWithPulses",
    "InductionLimits",
    "KillCurve",
    "LemmaFour",
    "LemmaOne",
    "LemmaThree",
    "LemmaTwo",
    "LongCourse",
    "Misjudged",
    "OptimalSchedule",
    "OwnData",
    "PhaseLine",
    "Pills",
    "PriceOfBreaks",
    "Progression",
    "ProofMap",
    "PulseMap",
    "Race",
    "RandomRuns",
    "RateHull",
    "RealCycles",
    "Referee",
    "Sandbox",
    "ShrinkMap",
    "StartsAndHorizons",
    "Steering",
    "Surprise",
    "SweepSteps",
    "TheoremOne",
    "TheoremTwo",
    "ThreeForms",
    "TransientRatio",
    "Twins",
    "TwoFates",
    "TwoSolvers",
    "TwoStates",
    "Verdict",
    "VirtualExperiment",
    "Washout",
]
