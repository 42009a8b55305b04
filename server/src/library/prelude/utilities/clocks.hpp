// Clocks, whose readings are unknown.
namespace __c {

struct timeval { long tv_sec, tv_usec; };
struct timespec { long tv_sec, tv_nsec; };

time_t time(time_t* copy) {
  if (copy) *copy = __unknown<time_t>("a clock");
  return __unknown<time_t>("a clock");
}
clock_t clock() { return __unknown<clock_t>("a clock"); }
int gettimeofday(timeval* now, void*) { *now = __unknown<timeval>("a clock"); return 0; }
int clock_gettime(int, timespec* now) { *now = __unknown<timespec>("a clock"); return 0; }

}  // namespace __c
