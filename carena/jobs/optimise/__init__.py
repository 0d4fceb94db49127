"""Moving walls to where they make the attained index greatest."""
