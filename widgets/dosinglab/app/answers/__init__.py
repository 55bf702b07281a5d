"""`dosinglab answers`: from the files that learners saved to a table and a summary."""
