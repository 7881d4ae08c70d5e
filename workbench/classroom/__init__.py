"""For instructors: a class list in, homework out, and marks back."""
