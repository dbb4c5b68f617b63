# Params::Util takes from Params::Util::PP each function that its C has not defined.
1;
