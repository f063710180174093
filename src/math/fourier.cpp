#include "math/fourier.hpp"

#include <bit>
#include <complex>
#include <numbers>
#include <unsupported/Eigen/FFT>

namespace rngauge {
namespace {

using Complex = std::complex<double>;
using std::size_t;

/// Eigen takes a step for each value and each unit of each prime factor.
bool has_small_factors(size_t n) {
  for (size_t factor = 2; factor < 32; ++factor) {
    while (n % factor == 0) n /= factor;
  }
  return n == 1;
}

size_t padded(size_t length) { return std::bit_ceil(length + length / 2); }

}  // namespace

struct Fourier::Tables {
  Eigen::FFT<double> fft{Eigen::FFT<double>::impl_type(), Eigen::FFT<double>::HalfSpectrum};
  std::vector<Complex> spectrum;
  // For Bluestein's method, which makes the transform a convolution with exp(i pi k^2 / n).
  std::vector<Complex> chirp;
  std::vector<Complex> chirp_spectrum;
};

Fourier::Fourier(size_t length) : tables_(std::make_unique<Tables>()) {
  if (has_small_factors(length)) return;
  std::vector<Complex> wrapped(padded(length));
  for (size_t k = 0; k < length; ++k) {
    const auto turns = static_cast<double>(k * k % (2 * length)) / static_cast<double>(length);
    tables_->chirp.push_back(std::polar(1.0, std::numbers::pi * turns));
    if (k < length / 2) wrapped[k] = tables_->chirp[k];
    if (k > 0) wrapped[wrapped.size() - k] = tables_->chirp[k];
  }
  tables_->fft.fwd(tables_->chirp_spectrum, wrapped);
}

Fourier::~Fourier() = default;

std::vector<double> Fourier::powers(std::span<const double> series) {
  auto& [fft, spectrum, chirp, chirp_spectrum] = *tables_;
  if (chirp.empty()) {
    spectrum.resize(series.size());
    fft.fwd(spectrum.data(), series.data(), static_cast<Eigen::Index>(series.size()));
  } else {
    spectrum.assign(chirp_spectrum.size(), 0);
    for (size_t k = 0; k < series.size(); ++k) spectrum[k] = series[k] * std::conj(chirp[k]);
    std::vector<Complex> product;
    fft.fwd(product, spectrum);
    for (size_t k = 0; k < product.size(); ++k) product[k] *= chirp_spectrum[k];
    fft.inv(spectrum, product);
  }
  std::vector<double> result(series.size() / 2);
  for (size_t k = 0; k < result.size(); ++k) result[k] = std::norm(spectrum[k]);
  return result;
}

double Fourier::bytes_for(size_t length) {
  return static_cast<double>(has_small_factors(length) ? 64 * length : 112 * padded(length));
}

struct CrossProducts::Spectra {
  Eigen::FFT<double> fft{Eigen::FFT<double>::impl_type(), Eigen::FFT<double>::HalfSpectrum};
  std::vector<std::vector<Complex>> each;
  std::vector<Complex> product;
  std::vector<double> padded;
};

CrossProducts::CrossProducts(size_t length) : spectra_(std::make_unique<Spectra>()) {
  spectra_->padded.resize(std::bit_ceil(2 * length));
}

CrossProducts::~CrossProducts() = default;

void CrossProducts::add(std::span<const double> series) {
  std::vector<double>& zeros = spectra_->padded;
  std::fill(std::copy(series.begin(), series.end(), zeros.begin()), zeros.end(), 0);
  spectra_->fft.fwd(spectra_->each.emplace_back(), zeros);
}

const std::vector<double>& CrossProducts::of(size_t a, size_t b) {
  auto& [fft, each, product, sums] = *spectra_;
  product.resize(each[a].size());
  for (size_t k = 0; k < product.size(); ++k) product[k] = std::conj(each[a][k]) * each[b][k];
  fft.inv(sums.data(), product.data(), static_cast<Eigen::Index>(sums.size()));
  return sums;
}

}  // namespace rngauge
