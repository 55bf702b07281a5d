"""The panels of lesson 13, the certificate."""
