# SPT-3G 2018 TE and EE (Dutcher et al., arXiv:2101.01684) from https://github.com/xgarrido/spt_likelihoods, with its 17 nuisance
# parameters as it ships them: six have flat priors and no ref. The speeds are about those of real CAMB and of this likelihood.
theory:
  linear_camb.LinearCamb: {python_path: ., table: /tmp/plateau-linear-camb.npy, speed: 0.3}
likelihood:
  spt3g_2020.TEEE: {speed: 40}
params:
  ombh2: {prior: {min: 0.017, max: 0.027}, ref: {dist: norm, loc: 0.0224, scale: 0.0003}, proposal: 0.0002}
  omch2: {prior: {min: 0.09, max: 0.15}, ref: {dist: norm, loc: 0.118, scale: 0.003}, proposal: 0.002}
  cosmomc_theta: {prior: {min: 0.0103, max: 0.0105}, ref: {dist: norm, loc: 0.0104, scale: 5.e-6}, proposal: 5.e-6}
  logA: {prior: {min: 2.6, max: 3.5}, ref: {dist: norm, loc: 3.04, scale: 0.015}, proposal: 0.01}
  ns: {prior: {min: 0.9, max: 1.1}, ref: {dist: norm, loc: 0.98, scale: 0.015}, proposal: 0.01}
  tau: {prior: {dist: norm, loc: 0.0544, scale: 0.0073}, proposal: 0.005}
