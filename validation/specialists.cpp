// The reduced echelon form by the best library for each field, for ctypes to call.
// Each function returns the rank, and sets the seconds that the elimination alone took.
#include <fflas-ffpack/fflas-ffpack.h>
#include <m4rie/m4rie.h>

#include <chrono>

namespace {

template <class Work> long clocked(double *seconds, Work work) {
  using Clock = std::chrono::steady_clock;
  const auto before = Clock::now();
  const long rank = work();
  *seconds = std::chrono::duration<double>(Clock::now() - before).count();
  return rank;
}

template <class Number> long by_ffpack(const long *entries, long n, long prime, double *seconds) {
  const Givaro::ModularBalanced<Number> field(prime);
  std::vector<Number> matrix(n * n);
  std::vector<size_t> p(n), q(n);
  for (long k = 0; k < n * n; k++) field.init(matrix[k], entries[k]);
  return clocked(seconds, [&] {
    return FFPACK::ReducedRowEchelonForm(field, n, n, matrix.data(), n, p.data(), q.data());
  });
}

}  // namespace

extern "C" long echelon_rank(const long *entries, long n, long order, double *seconds) {
  long rank;
  if (order == 2) {
    mzd_t *matrix = mzd_init(n, n);
    for (long k = 0; k < n * n; k++) mzd_write_bit(matrix, k / n, k % n, entries[k]);
    rank = clocked(seconds, [&] { return mzd_echelonize(matrix, 1); });
    mzd_free(matrix);
  } else if (order == 256) {
    static gf2e *field = gf2e_init(0b100011101);  // the Conway polynomial
    mzed_t *matrix = mzed_init(field, n, n);
    for (long k = 0; k < n * n; k++) mzed_write_elem(matrix, k / n, k % n, entries[k]);
    rank = clocked(seconds, [&] { return mzed_echelonize(matrix, 1); });
    mzed_free(matrix);
  } else {
    rank = (order < 256 ? by_ffpack<float> : by_ffpack<double>)(entries, n, order, seconds);
  }
  return rank;
}
