"""The panels of lesson 5, pulsed against continuous dosing."""
