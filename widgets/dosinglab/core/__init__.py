"""The mathematics of Gunnarsson, Magnússon and Foo (2025), on numpy and scipy.

A good order to read it in: responses, model, rates, flow, simulation, long_run, transient,
pontryagin, sweep, dynamic_program, optimal. The lessons also use steering, cycles and branching.
"""
