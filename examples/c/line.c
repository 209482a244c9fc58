/* x holds the n sampled values and derived the derived ones, each in the order of the campaign's params. */
double loglike(const double *x, int n, double *derived)
{
    static const double y[] = {1.1, 2.9, 5.2, 6.8, 9.0}, sigma = 0.5;
    const double slope = x[0], intercept = x[1];
    double chi2 = 0;
    (void)n;
    for (int i = 0; i < 5; i++) {
        const double residual = (y[i] - slope * i - intercept) / sigma;
        chi2 += residual * residual;
    }
    derived[0] = chi2;
    return -chi2 / 2;
}
