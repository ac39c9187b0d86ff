// A loop of single weighted draws, through the header and through Rcpp.

// [[Rcpp::depends(unbiasedsample)]]
#include <Rcpp.h>
#include <unbiasedsample.h>

// [[Rcpp::export]]
double ours(Rcpp::NumericVector weights, int steps) {
  double sum = 0, drawn;
  for (int step = 0; step < steps; step++) {
    unbiasedsample_sample(weights.size(), 1, 1, weights.begin(), &drawn);
    sum += drawn;
  }
  return sum;
}

// [[Rcpp::export]]
double theirs(Rcpp::NumericVector weights, int steps) {
  double sum = 0;
  for (int step = 0; step < steps; step++) {
    sum += Rcpp::sample(weights.size(), 1, true, weights, false)[0];
  }
  return sum;
}
