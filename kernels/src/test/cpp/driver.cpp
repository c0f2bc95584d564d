// libcuda.so.1: the part of the driver API that madgrav uses, and the state that all the stand-ins share.
#include <sys/mman.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <set>
#include <sstream>
#include <utility>
#include <vector>

#include "standin.h"

namespace standin {
namespace {

constexpr size_t PAGE = 4096, ALIGNMENT = 256, MB = 1 << 20;

// Lies against an unmapped page, so that a kernel which overruns it crashes. The gap left by alignment is checked.
struct Memory : Object {
    char *mapping, *start;
    size_t mapped, bytes;
    bool pinned;

    Memory(size_t size, bool onHost) : bytes(size), pinned(onHost) {
        size_t aligned = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        mapped = (aligned + PAGE - 1) / PAGE * PAGE + 2 * PAGE;
        mapping = (char*) mmap(nullptr, mapped, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        mprotect(mapping + PAGE, mapped - 2 * PAGE, PROT_READ | PROT_WRITE);
        memset(mapping + PAGE, 0xff, mapped - 2 * PAGE);
        start = mapping + mapped - PAGE - aligned;
    }

    bool marginsIntact() const {
        auto untouched = [](char byte) { return byte == (char) 0xff; };
        return std::all_of(mapping + PAGE, start, untouched) && std::all_of(start + bytes, mapping + mapped - PAGE, untouched);
    }

    ~Memory() override { munmap(mapping, mapped); }
};

struct Event : Object {
    Stream* stream = nullptr;
    long position = 0;
    bool asked = false;
};

struct Module : Object {
    std::map<std::string, Kernel> functions = kernels();
};

std::string setting(const char* name, const char* otherwise) { return getenv(name) ? getenv(name) : otherwise; }

std::vector<Context> contexts;
std::vector<Stream> defaultStreams;
std::set<Object*> objects;
std::map<std::string, long> totals;
thread_local Context* entered = nullptr;

size_t totalBytes() { return std::stoul(setting("STANDIN_MEMORY_MB", "4096")) * MB; }

template <class T> std::vector<T*> all(Context* context) {
    std::vector<T*> found;
    for (Object* object : objects) {
        if (object->context == context && dynamic_cast<T*>(object)) found.push_back(static_cast<T*>(object));
    }
    return found;
}

Memory* memoryAt(const void* at, size_t bytes, bool pinned) {
    for (Memory* m : all<Memory>(current())) {
        if (m->pinned == pinned && at >= m->start && (const char*) at + bytes <= m->start + m->bytes) return m;
    }
    return nullptr;
}

std::vector<Stream*> streams() {
    std::vector<Stream*> found = all<Stream>(current());
    found.push_back(&defaultStreams[current()->ordinal]);
    return found;
}

bool quiet() {
    std::vector<Stream*> found = streams();
    return std::all_of(found.begin(), found.end(), [](Stream* stream) { return stream->pending.empty(); });
}

bool isDevice(int ordinal) { return ordinal >= 0 && ordinal < (int) contexts.size(); }

struct Report {
    ~Report() {
        if (!getenv("STANDIN_REPORT") || !totals.count("retains")) return;
        count("violations", 0);
        // What is on a hung device cannot be freed.
        for (Object* left : objects) count("leaks", !left->context || !left->context->hung);
        for (Context& context : contexts) {
            count("leaks", context.hung ? 0 : context.retained);
            count("convolutions-" + std::to_string(context.ordinal), context.convolutions);
        }
        FILE* file = fopen(getenv("STANDIN_REPORT"), "w");
        for (auto& total : totals) fprintf(file, "%s=%ld\n", total.first.c_str(), total.second);
        fclose(file);
    }
} report;

}  // namespace

std::recursive_mutex lock;

void Stream::add(std::function<void()> work) {
    pending.push_back(std::move(work));
    queued++;
}

void Stream::runUntil(long position) {
    while (done < position) {
        std::function<void()> work = std::move(pending.front());
        pending.pop_front();
        done++;
        work();
    }
}

int violation(const char* call, const char* rule, int status) {
    fprintf(stderr, "stand-in: %s needs %s\n", call, rule);
    count("violations");
    return status;
}

void count(const std::string& what, long amount) { totals[what] += amount; }
Context* current() { return entered && entered->retained ? entered : nullptr; }
Object* find(const void* handle) { return objects.count((Object*) handle) ? (Object*) handle : nullptr; }
bool onDevice(const void* start, size_t bytes) { return memoryAt(start, bytes, false); }
bool isPinned(const void* start, size_t bytes) { return memoryAt(start, bytes, true); }

bool overlap(const void* a, size_t aBytes, const void* b, size_t bBytes) {
    return (uintptr_t) a < (uintptr_t) b + bBytes && (uintptr_t) b < (uintptr_t) a + aBytes;
}

void* keep(Object* object, Context* context) {
    object->context = context;
    objects.insert(object);
    return object;
}

void drop(Object* object) {
    objects.erase(object);
    delete object;
}

long fault(const Context* context, const std::string& kind) {
    std::string faults = "," + setting("STANDIN_FAULTS", ""), key = "," + kind + ":" + std::to_string(context->ordinal) + ":";
    size_t at = faults.find(key);
    return at == std::string::npos ? -1 : std::stol(faults.substr(at + key.size()));
}

}  // namespace standin

using namespace standin;

// A lost device fails every call from then on.
#define IN_CONTEXT                        \
    LOCKED;                               \
    REQUIRE(current(), INVALID_CONTEXT);  \
    if (current()->lost) return ECC_UNCORRECTABLE
#define WAITING \
    IN_CONTEXT; \
    REQUIRE(!current()->hung, INVALID_VALUE)
#define USING(Type, name, handle)    \
    Type* name = live<Type>(handle); \
    REQUIRE(name, INVALID_HANDLE)

static int allocate(void** start, size_t bytes, bool pinned) {
    IN_CONTEXT;
    REQUIRE(bytes > 0, INVALID_VALUE);
    size_t hogged = std::max(0L, fault(current(), "hog")) * MB;
    if (!pinned && current()->usedBytes + hogged + bytes > totalBytes()) return OUT_OF_MEMORY;
    Memory* memory = (Memory*) keep(new Memory(bytes, pinned), current());
    current()->usedBytes += pinned ? 0 : bytes;
    *start = memory->start;
    return SUCCESS;
}

static int release(void* start, bool pinned) {
    WAITING;
    Memory* memory = memoryAt(start, 1, pinned);
    REQUIRE(memory && memory->start == start, INVALID_VALUE);
    REQUIRE(quiet(), INVALID_VALUE);
    REQUIRE(memory->marginsIntact(), INVALID_VALUE);
    current()->usedBytes -= pinned ? 0 : memory->bytes;
    drop(memory);
    return SUCCESS;
}

extern "C" {

int cuInit(unsigned flags) {
    LOCKED;
    REQUIRE(flags == 0, INVALID_VALUE);
    if (contexts.empty()) {
        std::istringstream list(setting("STANDIN_DEVICES", "86"));
        for (std::string capability; std::getline(list, capability, ',');) {
            contexts.push_back({(int) contexts.size(), std::stoi(capability)});
        }
        defaultStreams.resize(contexts.size());
    }
    return contexts.empty() ? NO_DEVICE : SUCCESS;
}

int cuDriverGetVersion(int* version) { return *version = 11070, SUCCESS; }

int cuDeviceGetCount(int* devices) {
    LOCKED;
    REQUIRE(!contexts.empty(), NOT_INITIALIZED);
    return *devices = contexts.size(), SUCCESS;
}

int cuDeviceGet(int* device, int ordinal) {
    LOCKED;
    REQUIRE(isDevice(ordinal), INVALID_DEVICE);
    return *device = ordinal, SUCCESS;
}

int cuDeviceGetName(char* name, int length, int device) {
    LOCKED;
    REQUIRE(isDevice(device), INVALID_DEVICE);
    return snprintf(name, length, "stand-in"), SUCCESS;
}

int cuDeviceGetAttribute(int* value, int attribute, int device) {
    LOCKED;
    const int MAJOR = 75, MINOR = 76;
    REQUIRE(isDevice(device) && (attribute == MAJOR || attribute == MINOR), INVALID_VALUE);
    return *value = attribute == MAJOR ? contexts[device].capability / 10 : contexts[device].capability % 10, SUCCESS;
}

int cuDevicePrimaryCtxRetain(Context** context, int device) {
    LOCKED;
    REQUIRE(isDevice(device), INVALID_DEVICE);
    count("retains");
    *context = &contexts[device];
    return contexts[device].retained++, SUCCESS;
}

// What is left is a leak, unless the device is lost: then there was no other way to free it.
int cuDevicePrimaryCtxRelease_v2(int device) {
    LOCKED;
    REQUIRE(isDevice(device) && contexts[device].retained > 0, INVALID_CONTEXT);
    REQUIRE(!contexts[device].hung, INVALID_VALUE);
    Context& context = contexts[device];
    if (--context.retained == 0) {
        for (Object* left : all<Object>(&context)) count("leaks", !context.lost), drop(left);
        context.usedBytes = 0;
    }
    return SUCCESS;
}

int cuCtxSetCurrent(Context* context) {
    LOCKED;
    REQUIRE(!context || context->retained > 0, INVALID_CONTEXT);
    return entered = context, SUCCESS;
}

int cuCtxSynchronize() {
    WAITING;
    for (Stream* stream : streams()) stream->runUntil(stream->queued);
    return SUCCESS;
}

int cuMemGetInfo_v2(size_t* free, size_t* total) {
    IN_CONTEXT;
    *total = totalBytes();
    return *free = *total - current()->usedBytes, SUCCESS;
}

int cuMemAlloc_v2(void** start, size_t bytes) { return allocate(start, bytes, false); }
int cuMemAllocHost_v2(void** start, size_t bytes) { return allocate(start, bytes, true); }
int cuMemFree_v2(void* start) { return release(start, false); }
int cuMemFreeHost(void* start) { return release(start, true); }

// Returns once the source is staged, as a copy from pageable memory may.
int cuMemcpyHtoD_v2(void* target, const char* source, size_t bytes) {
    IN_CONTEXT;
    REQUIRE(onDevice(target, bytes), INVALID_VALUE);
    defaultStreams[current()->ordinal].add([=, staged = std::string(source, bytes)] { memcpy(target, staged.data(), bytes); });
    return SUCCESS;
}

int cuMemcpyHtoDAsync_v2(void* target, const void* source, size_t bytes, void* handle) {
    IN_CONTEXT;
    USING(Stream, stream, handle);
    REQUIRE(onDevice(target, bytes) && isPinned(source, bytes), INVALID_VALUE);
    if (!quiet()) count("overlapped-uploads");
    return stream->add([=] { memcpy(target, source, bytes); }), SUCCESS;
}

int cuMemcpyDtoHAsync_v2(void* target, const void* source, size_t bytes, void* handle) {
    IN_CONTEXT;
    USING(Stream, stream, handle);
    REQUIRE(isPinned(target, bytes) && onDevice(source, bytes), INVALID_VALUE);
    memset(target, 0xff, bytes);
    return stream->add([=] { memcpy(target, source, bytes); }), SUCCESS;
}

int cuStreamCreate(void** handle, unsigned flags) {
    IN_CONTEXT;
    const unsigned NON_BLOCKING = 1;
    REQUIRE(flags == NON_BLOCKING, INVALID_VALUE);
    return *handle = keep(new Stream, current()), SUCCESS;
}

int cuStreamDestroy_v2(void* handle) {
    IN_CONTEXT;
    USING(Stream, stream, handle);
    stream->runUntil(stream->queued);
    return drop(stream), SUCCESS;
}

int cuStreamQuery(void* handle) {
    IN_CONTEXT;
    USING(Stream, stream, handle);
    if (current()->hung) return NOT_READY;
    return stream->runUntil(stream->queued), SUCCESS;
}

int cuStreamWaitEvent(void* streamHandle, void* eventHandle, unsigned flags) {
    IN_CONTEXT;
    USING(Stream, stream, streamHandle);
    USING(Event, event, eventHandle);
    REQUIRE(flags == 0 && event->stream, INVALID_VALUE);
    return stream->add([other = event->stream, position = event->position] { other->runUntil(position); }), SUCCESS;
}

int cuEventCreate(void** handle, unsigned flags) {
    IN_CONTEXT;
    REQUIRE(flags < 4, INVALID_VALUE);
    return *handle = keep(new Event, current()), SUCCESS;
}

int cuEventRecord(void* eventHandle, void* streamHandle) {
    IN_CONTEXT;
    USING(Event, event, eventHandle);
    USING(Stream, stream, streamHandle);
    event->stream = stream;
    event->asked = false;
    return event->position = stream->queued, SUCCESS;
}

// The first query finds the work undone, so that a caller who does not ask again reads NaNs.
int cuEventQuery(void* handle) {
    IN_CONTEXT;
    USING(Event, event, handle);
    REQUIRE(event->stream, INVALID_VALUE);
    if (current()->hung || !std::exchange(event->asked, true)) return NOT_READY;
    return event->stream->runUntil(event->position), SUCCESS;
}

int cuEventDestroy_v2(void* handle) {
    IN_CONTEXT;
    USING(Event, event, handle);
    return drop(event), SUCCESS;
}

// An image is its target's name. Machine code runs within its major version; PTX runs on anything later.
int cuModuleLoadData(void** handle, const char* image) {
    IN_CONTEXT;
    int target, capability = current()->capability;
    bool machineCode = sscanf(image, "sm_%d", &target) == 1;
    REQUIRE(machineCode || sscanf(image, "compute_%d", &target) == 1, INVALID_IMAGE);
    REQUIRE(target <= capability && (!machineCode || target / 10 == capability / 10), NO_BINARY_FOR_GPU);
    return *handle = keep(new Module, current()), SUCCESS;
}

int cuModuleGetFunction(Kernel** function, void* handle, const char* name) {
    IN_CONTEXT;
    USING(Module, module, handle);
    REQUIRE(module->functions.count(name), NOT_FOUND);
    return *function = &module->functions.at(name), SUCCESS;
}

int cuModuleUnload(void* handle) {
    IN_CONTEXT;
    USING(Module, module, handle);
    REQUIRE(quiet(), INVALID_VALUE);
    return drop(module), SUCCESS;
}

int cuLaunchKernel(Kernel* function, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX, unsigned blockY,
        unsigned blockZ, unsigned sharedBytes, void* handle, void** arguments, void** extra) {
    IN_CONTEXT;
    USING(Stream, stream, handle);
    std::string name;
    for (Module* module : all<Module>(current())) {
        for (auto& entry : module->functions) name = &entry.second == function ? entry.first : name;
    }
    REQUIRE(!name.empty(), INVALID_HANDLE);
    REQUIRE(gridX >= 1 && gridX < 1u << 31 && gridY >= 1 && gridY <= 65535 && gridZ >= 1 && gridZ <= 65535, INVALID_VALUE);
    REQUIRE(blockX >= 1 && blockX <= 1024 && blockY == 1 && blockZ == 1, INVALID_VALUE);
    REQUIRE(sharedBytes == 0 && arguments && !extra, INVALID_VALUE);
    std::function<void()> pointersOnThisDevice = function->bind({gridX, gridY, gridZ}, {blockX, 1, 1}, arguments);
    REQUIRE(pointersOnThisDevice, INVALID_VALUE);
    count(name);
    return stream->add(pointersOnThisDevice), SUCCESS;
}

}  // extern "C"
