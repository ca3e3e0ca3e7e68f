-- Returns 1 if a scope is suspended.
return find_suspension(next_arg(), next_arg(), next_arg()) and 1 or 0
