"""The mathematics of Gunnarsson, Magnússon and Foo (2025), on numpy and scipy.

"The paper" in these modules is doi:10.1038/s41540-025-00571-5. Sections that begin with S are in
its supplement. A good order to read in:

responses, model   what a dose does to the four rates
rates              what four fixed rates imply: growth, drift and eigenvalues
flow, simulation   the exact course of a tumor under a `schedule`
search, long_run   the best dosing in the long run
transient          the best dose on the way there
pontryagin, sweep  the best schedule up to a horizon, by Pontryagin's principle
dynamic_program    the same by dynamic programming; `optimal` chooses between the two
floor, certificate a proof that no schedule does better

`steering`, `cycles` and `branching` serve lessons 4, 5 and 10, and `checks` refuses bad input.
"""
