// Strict stand-ins for NVIDIA's libraries, for tests only. They compute on the CPU.
//
// Work on a stream is put off until something waits for it, and new memory holds NaNs, so a missing wait gives wrong
// numbers. A call that NVIDIA's documentation forbids, or that madgrav has no reason to make, is refused and counted
// as a violation.
//
//   STANDIN_DEVICES    each device's compute capability, such as 86,75
//   STANDIN_MEMORY_MB  of each device
//   STANDIN_FAULTS     a list of kind:device:count. After so many convolutions, the device is "lost", runs out of
//                      memory once ("oom"), or starts to give "wrong" numbers or "nan", or "hang"s, after which any
//                      call that would wait for it is a violation. With "hog", it has that many MB fewer than it
//                      says are free.
//   STANDIN_REPORT     a file that gets totals, one a line, when a process that used a device ends
#pragma once
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <string>

namespace standin {

enum Result {
    SUCCESS = 0,
    INVALID_VALUE = 1,
    OUT_OF_MEMORY = 2,
    NOT_INITIALIZED = 3,
    NO_DEVICE = 100,
    INVALID_DEVICE = 101,
    INVALID_IMAGE = 200,
    INVALID_CONTEXT = 201,
    NO_BINARY_FOR_GPU = 209,
    ECC_UNCORRECTABLE = 214,
    INVALID_HANDLE = 400,
    NOT_FOUND = 500,
    NOT_READY = 600,
};

struct Context {
    int ordinal = 0, capability = 0, retained = 0;
    bool lost = false, hung = false;
    size_t usedBytes = 0;
    long convolutions = 0;
};

// Anything that must be destroyed. Descriptors and programs have no context.
struct Object {
    Context* context = nullptr;
    virtual ~Object() = default;
};

struct Stream : Object {
    std::deque<std::function<void()>> pending;
    long queued = 0, done = 0;
    void add(std::function<void()> work);
    void runUntil(long position);
};

// Every entry point holds this.
extern std::recursive_mutex lock;
#define LOCKED std::lock_guard<std::recursive_mutex> held(standin::lock)
#define REQUIRE(condition, status) \
    if (!(condition)) return standin::violation(__func__, #condition, status)

int violation(const char* call, const char* rule, int status);
void count(const std::string& what, long amount = 1);
Context* current();
Object* find(const void* handle);
void* keep(Object* object, Context* context);
void drop(Object* object);

// The object of this type behind a handle, if it is alive and belongs to the calling thread's context.
template <class T> T* live(const void* handle) {
    T* object = dynamic_cast<T*>(find(handle));
    return object && (!object->context || object->context == current()) ? object : nullptr;
}

// Whether these bytes lie within one allocation of the current context, on the device or page-locked.
bool onDevice(const void* start, size_t bytes);
bool isPinned(const void* start, size_t bytes);
bool overlap(const void* a, size_t aBytes, const void* b, size_t bBytes);

// The count given with a fault on this device, or -1.
long fault(const Context* context, const std::string& kind);

struct Grid {
    unsigned x, y, z;
};

// A kernel of kernels.cu. bind copies the arguments, and gives nothing if a pointer is not the current device's.
struct Kernel {
    std::function<std::function<void()>(Grid grid, Grid block, void** arguments)> bind;
};

const std::map<std::string, Kernel>& kernels();
const char* kernelSource();

}  // namespace standin
