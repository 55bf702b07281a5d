import numpy as np
import pytest

import dosinglab as dl
from dosinglab import panels
from tests.quotes import II, III, I, bold, missing

PROOF, BEST = dl.certificate(II), dl.long_run_optimum(II)


def test_the_line():
    def says(panel=panels.TiltLine, **settings):
        return panel.state_at(**settings).scene.sentence

    dose, rest = dl.transient_dose(II, 0.6), II.rates(0)
    steepest = (rest.growth(0.6) - BEST.growth_rate) / rest.drift(0.6)
    assert f"touches the curve**, at **dose {dose:.2f}**" in says(slope=-PROOF.price(0.6))
    assert "at **dose 0**" in says(slope=steepest)
    assert "steeper" in says(slope=2.25) and "flatter" in says(slope=2.6)
    assert "passes under" in says(slope=2.35)
    assert "at **dose 1.53" in says(f0=0.336, slope=1.375) and "touches" in says(f0=0.1, slope=0.98)
    pulses = [says(panels.TiltUnderPulses, f0=0.31, slope=each) for each in (1.27, 1.28, 1.29)]
    assert (
        "dose 10 lies" in pulses[0]
        and "**dose 0 and dose 10**" in pulses[1]
        and "dose 0 lies" in pulses[2]
    )
    top = II.rates(10)
    waste = top.growth(0.6) + PROOF.price(0.6) * top.drift(0.6) - PROOF.growth_rate
    assert round(top.growth(0.6) / BEST.growth_rate) == 9
    quotes = [
        f"that is {top.lambda0:.4f} an hour",
        f"= {BEST.growth_rate:.5f}",
        f"touches at {dose:.2f}, and its slope is {-PROOF.price(0.6):.2f}",
        f"{steepest:.2f} here",
        f"At the target, {BEST.f0:.3f}",
        f"its target, {dl.long_run_optimum(dl.preset('uniform-II')).f0:.2f}",
        f"u = {top.growth(0.6):.5f} and f₀′ = {top.drift(0.6):.6f}",
        f"price is {PROOF.price(0.6):.4f}, and the floor is {PROOF.growth_rate:.6f}",
        f"leaves {waste:.2%} more",
    ]
    assert missing("13-certificate", quotes) == []


def test_the_price():
    best, slope = dl.long_run_optimum(I), -dl.certificate(I).price([0, 0.5, 1])
    shaped = panels.ShapePrice.state_at(left=0.916, middle=1.69, right=11)
    assert "within 1%" in shaped.scene.sentence
    assert "too low" in shaped.changed(right=4).scene.sentence
    assert (
        "under dose 0: the slope there is **too high" in shaped.changed(middle=2.2).scene.sentence
    )
    assert 10 < slope[2] < 11
    quotes = [
        f"{slope[0]:.3f}, {slope[1]:.2f} and {slope[2]:.0f}, the floor is {bold(shaped)[0]}",
        f"the floor is {best.growth_rate:.5f}",
        f"stay under {(I.lambda1 - best.growth_rate) / I.nu0:.2f}",
        f"about {-dl.certificate(I).price(best.f0):.2f}",
    ]
    assert missing("13-certificate", quotes) == []


def test_the_waste():
    def steady(model, horizon=1200):
        schedule = dl.Schedule.constant(dl.long_run_optimum(model).dose, horizon)
        return dl.certificate(model).waste(schedule)[-1]

    def account(doses, **more):
        rows = panels.Waste.state_at(doses=doses, **more).scene.plots[2].rows[1:]
        return [float(value.replace("−", "-")) for _, value in rows]

    assert steady(II, 200) / steady(II) == pytest.approx(0.9, abs=0.02)
    assert account((3.29,) * 24, case="I")[2] == 0
    good = (10, 4.5, 2.5, 1.8) + (1.54,) * 20
    before, burst = account(good), account((*good[:-1], 5))
    assert burst[2] > before[2] and burst[3] < before[3]
    floor, spent, waste, final = account((10,) * 24)
    assert floor + spent + waste == pytest.approx(final, abs=2e-3)
    bound, optimum = PROOF.least_log_size(1200), dl.optimize(II, 1200).trajectory.log_size[-1]
    assert 0.14 < 1 - np.exp(bound - optimum) < 0.15
    quotes = [
        f"It wastes {steady(II):.2f}",
        f"cut the waste to {before[2]:.2f}",
        f"a saving of {1 - np.exp(-round(steady(II), 2)):.1%}",
        f"the waste is {steady(III):.2f}, and the saving {1 - np.exp(-steady(III)):.0%}",
        f"worth {spent:.3f}, and the floor adds {floor:.3f}",
        f"ends below {bound:.3f}. The sweep found {optimum:.3f}",
    ]
    assert missing("13-certificate", quotes) == []
