# A straight line through five points, in Fortran. First build it, in this folder:
#   gfortran -O2 -shared -fPIC line.f90 -o libline.so
likelihood:
  native: libline.so:loglike
params:
  slope: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 2, scale: 0.3}}
  intercept: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 1, scale: 0.5}}
  chi2: {derived: true, latex: \chi^2}
