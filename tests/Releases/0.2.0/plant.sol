# Objective value = 8.5
mill 0
kiln 1
press 1
