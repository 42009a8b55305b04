// An eight-channel receiver. Each channel is mixed down and decimated; the channels are then combined and searched for a peak.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>
#include <utility>

constexpr int kChannels = 8;
constexpr int kDecimation = 4;
constexpr int kFrame = 256;
constexpr int kFrames = 8;
constexpr int kOutputs = kFrames * kFrame;
constexpr int kSamples = kOutputs * kDecimation;

template <int channel> class AntennaId;
template <int channel> class BasebandId;
template <int channel> class NarrowId;
template <int channel> class Mixer;
template <int channel> class Decimator;

using sycl::ext::intel::pipe;
template <int channel> using Antenna = pipe<AntennaId<channel>, short, 4>;
template <int channel> using Baseband = pipe<BasebandId<channel>, int, 4>;
template <int channel> using Narrow = pipe<NarrowId<channel>, int, 8>;
using Beam = pipe<class BeamId, int, 32>;
using Power = pipe<class PowerId, int, 16>;
using Spectrum = pipe<class SpectrumId, int, 16>;
using Floor = pipe<class FloorId, int, 2>;
using Peaks = sycl::ext::intel::experimental::pipe<class PeaksId, int, 8>;

template <int channel>
void LaunchChannel(sycl::queue &q) {
  q.single_task<Mixer<channel>>([=] {
    for (int i = 0; i < kSamples; i++) {
      int sample = Antenna<channel>::read();
      Baseband<channel>::write((i + channel) & 2 ? -sample : sample);
    }
  });
  q.single_task<Decimator<channel>>([=] {
    int sum = 0;
    for (int i = 0; i < kSamples; i++) {
      sum += Baseband<channel>::read();
      if (i % kDecimation == kDecimation - 1) {
        Narrow<channel>::write(sum);
        sum = 0;
      }
    }
  });
}

template <int... channels>
void LaunchFrontEnd(sycl::queue &q, std::integer_sequence<int, channels...>) {
  q.single_task<class Digitiser>([=] {
    for (int i = 0; i < kSamples; i++) (Antenna<channels>::write(short(i * channels)), ...);
  });
  (LaunchChannel<channels>(q), ...);
  q.single_task<class Combine>([=] {
    for (int i = 0; i < kOutputs; i++) {
      int sum = (Narrow<channels>::read() + ...);
      Beam::write(sum);
      Power::write(sum < 0 ? -sum : sum);
    }
  });
}

int main() {
  sycl::queue q;
  LaunchFrontEnd(q, std::make_integer_sequence<int, kChannels>());

  // Collects a frame, then works on it while its input waits.
  q.single_task<class Transform>([=] {
    [[intel::disable_loop_pipelining]]
    for (int frame = 0; frame < kFrames; frame++) {
      int bins[kFrame];
      for (int i = 0; i < kFrame; i++) bins[i] = Beam::read();
      [[intel::initiation_interval(2)]]
      for (int i = 0; i < kFrame; i++) Spectrum::write(bins[i] - bins[kFrame - 1 - i]);
    }
  });

  q.single_task<class NoiseFloor>([=] {
    for (int frame = 0; frame < kFrames; frame++) {
      int sum = 0;
      for (int i = 0; i < kFrame; i++) sum += Power::read();
      Floor::write(sum / kFrame);
    }
  });

  q.single_task<class Detect>([=] {
    for (int frame = 0; frame < kFrames; frame++) {
      int peak = 0;
      for (int i = 0; i < kFrame; i++) {
        int bin = Spectrum::read();
        peak = bin > peak ? bin : peak;
      }
      Peaks::write(peak - Floor::read());
    }
  });

  for (int frame = 0; frame < kFrames; frame++) Peaks::read(q);
}
