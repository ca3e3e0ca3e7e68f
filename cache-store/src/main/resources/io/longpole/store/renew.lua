-- Renews the lease of a manager that is busy with something else.
return renew_lease(next_arg(), next_arg())
