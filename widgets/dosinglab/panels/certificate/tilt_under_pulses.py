"""The tilted line again, for a model whose best schedule is pulsed."""

from dosinglab.panels.certificate.tilt_line import TiltLine


class TiltUnderPulses(TiltLine):
    """The same picture under uniform induction, where the line rests on two doses at once."""

    title = "The same picture, under uniform induction"
    default_preset = "uniform-II"
    hull_label = "mixtures"
