# A straight line through five points, in C#. First build it, in this folder:
#   dotnet build -o bin
likelihood:
  dotnet: bin/Line.dll:Examples.Line
  args: {sigma: 0.5}
params:
  slope: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 2, scale: 0.3}}
  intercept: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 1, scale: 0.5}}
  chi2: {derived: true, latex: \chi^2}
