#pragma once

#include <cstddef>
#include <memory>
#include <string>

namespace svod {

/// Bytes this process can still take: the least that the machine, its control group and its address-space
/// limit leave. The first two are shared evenly by `processes`.
double available_memory(int processes = 1);

/// Bytes that this process holds now.
double resident_memory();

/// Bytes that the limits of this process let it map, touched or not.
double address_space_left();

/// The largest resident size of this process so far, in bytes.
double peak_memory();

/// "512 MB", "2.3 GB".
std::string format_bytes(double bytes);

/// Asks for huge pages under an array that has yet to be written. They are far cheaper to touch.
void prefer_huge_pages(void* data, size_t bytes);

/// A large array of doubles, straight from the kernel and on huge pages where it grants
/// them. Pages cost memory only once touched, and go back to the system on destruction. Write a page before
/// reading it: a read maps a shared page of zeros, and replacing that interrupts every other thread.
class PageBuffer {
 public:
  PageBuffer() = default;
  /// Throws std::bad_alloc.
  explicit PageBuffer(size_t count);

  [[nodiscard]] double* data() const { return pages_.get(); }

 private:
  struct Unmap {
    size_t bytes;
    void operator()(double* pages) const;
  };
  std::unique_ptr<double, Unmap> pages_{nullptr, Unmap{0}};
};

}  // namespace svod
