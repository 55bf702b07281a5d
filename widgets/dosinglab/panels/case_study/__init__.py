"""The panels of lesson 9, the case study of WiDr cells."""
