// Files by descriptor, `stat`, `mmap` and directories.
namespace __c {

constexpr int O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_CREAT = 0100, O_EXCL = 0200, O_TRUNC = 01000, O_APPEND = 02000;
constexpr int O_NONBLOCK = 04000, O_DIRECT = 040000, O_CLOEXEC = 02000000, O_SYNC = 04010000;
constexpr int F_OK = 0, X_OK = 1, W_OK = 2, R_OK = 4;
constexpr int S_IFMT = 0170000, S_IFDIR = 0040000, S_IFREG = 0100000;
constexpr int S_IRWXU = 0700, S_IRUSR = 0400, S_IWUSR = 0200, S_IRWXG = 070, S_IRGRP = 040, S_IWGRP = 020, S_IROTH = 04, S_IWOTH = 02;
constexpr bool S_ISREG(mode_t mode) { return (mode & S_IFMT) == S_IFREG; }
constexpr bool S_ISDIR(mode_t mode) { return (mode & S_IFMT) == S_IFDIR; }

constexpr int __most_descriptors = 1024;
FILE* __descriptors[__most_descriptors];

FILE* __file_of(int descriptor) {
  if (descriptor >= 3 && descriptor < __most_descriptors && __descriptors[descriptor]) return __descriptors[descriptor];
  if (descriptor == 1 || descriptor == 2) return stdout;
  return descriptor == 0 ? stdin : (errno = EBADF, nullptr);
}

int fileno(FILE* file) {
  if (file == stdin || file == stdout || file == stderr) return file == stdin ? 0 : file == stdout ? 1 : 2;
  int descriptor = 3;
  while (descriptor < __most_descriptors && __descriptors[descriptor] && __descriptors[descriptor] != file) descriptor++;
  if (descriptor == __most_descriptors) return __system_result(-EMFILE);
  __descriptors[descriptor] = file;
  return descriptor;
}
FILE* fdopen(int descriptor, const char*) { return __file_of(descriptor); }

int open(const char* path, int flags, mode_t = 0) {
  int how = (flags & O_WRONLY ? 0 : __open_mode::read) | (flags & (O_WRONLY | O_RDWR) ? __open_mode::write : 0);
  how |= (flags & O_CREAT ? __open_mode::create : 0) | (flags & O_EXCL ? __open_mode::exclusive : 0);
  how |= (flags & O_TRUNC ? __open_mode::truncate : 0) | (flags & O_APPEND ? __open_mode::append : 0);
  FILE* file = __allocate<FILE>(1, "heap", true);
  return file->bytes().open(path, how) ? fileno(file) : -1;
}

int close(int descriptor) {
  if (!__file_of(descriptor)) return -1;
  __descriptors[descriptor] = nullptr;
  return 0;
}

ssize_t read(int descriptor, void* target, size_t count) {
  FILE* file = __file_of(descriptor);
  return file && file->bytes().mode & __open_mode::read ? file->bytes().read((char*)target, count) : __system_result(-EBADF);
}

ssize_t pread(int descriptor, void* target, size_t count, off_t offset) {
  FILE* file = __file_of(descriptor);
  return file ? __outside_read(file->bytes().file, offset, target, count) : -1;
}

ssize_t write(int descriptor, const void* source, size_t count) {
  FILE* file = __file_of(descriptor);
  if (!file || (descriptor > 2 && !(file->bytes().mode & __open_mode::write))) return __system_result(-EBADF);
  return fwrite(source, 1, count, file);
}

ssize_t pwrite(int descriptor, const void* source, size_t count, off_t offset) {
  FILE* file = __file_of(descriptor);
  if (!file) return -1;
  file->bytes().known();
  __outside_write(file->bytes().file, offset, source, count);
  return __outside_end_writes(file->bytes().file), count;
}
int __resize(int handle) {
  if (handle >= 0) __outside_write(handle, 0, "", long(__unknown<__cause>("a file whose length was set")));
  return handle < 0 ? -1 : 0;
}
int ftruncate(int descriptor, off_t) { return __file_of(descriptor) ? __resize(__file_of(descriptor)->bytes().file) : -1; }
int truncate(const char* path, off_t) { return __resize(__system_result(__outside_open(path, __open_mode::write))); }
off_t lseek(int descriptor, off_t offset, int whence) {
  FILE* file = __file_of(descriptor);
  return file && fseek(file, offset, whence) == 0 ? ftell(file) : -1;
}

struct stat {
  mode_t st_mode;
  off_t st_size;
  long st_blksize, st_blocks, st_atime, st_mtime, st_ctime;
};

int __describe(struct stat* status, int kind, long size) {
  __outside_obscure(status, sizeof *status, long(__unknown<__cause>("a file's status")));
  status->st_mode = kind | 0644;
  if (kind == S_IFREG) status->st_size = size;
  return 0;
}

int stat(const char* path, struct stat* status) {
  int handle = __system_result(__outside_open(path, __open_mode::read));
  return handle < 0 ? -1 : __describe(status, __outside_status(path) == 2 ? S_IFDIR : S_IFREG, __outside_size(handle));
}
int lstat(const char* path, struct stat* status) { return stat(path, status); }
int fstat(int descriptor, struct stat* status) {
  FILE* file = __file_of(descriptor);
  return file ? __describe(status, S_IFREG, file->bytes().size()) : -1;
}

int access(const char* path, int) { return __system_result(__outside_status(path) == 0 ? -ENOENT : 0); }
char* getcwd(char* path, size_t capacity) {
  if (!path) path = __allocate<char>(capacity = 4096, "heap", false);
  return __outside_working_directory(path, capacity) <= capacity ? path : (errno = ERANGE, nullptr);
}
int mkdir(const char* path, mode_t) { return __system_result(__outside_make_directory(path)); }
int unlink(const char* path) { return remove(path); }
int rmdir(const char* path) { return remove(path); }

constexpr int PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2;
constexpr int MAP_SHARED = 1, MAP_PRIVATE = 2, MAP_ANON = 0x20, MAP_ANONYMOUS = 0x20, MAP_POPULATE = 0x8000, MAP_HUGETLB = 0x40000;
char __failed_mapping;
void* const MAP_FAILED = &__failed_mapping;

// A mapping is a copy. The file behind one that is shared and can be written is not known from then on.
void* mmap(void*, size_t bytes, int protection, int flags, int descriptor, off_t offset) {
  unsigned char* block = __allocate<unsigned char>((bytes + 4095) / 4096 * 4096, "heap", true);
  if (flags & MAP_ANONYMOUS) return block;
  FILE* file = __file_of(descriptor);
  if (!file || (__outside_is_known(bytes) && bytes == 0)) return MAP_FAILED;
  pread(descriptor, block, bytes, offset);
  if (flags & MAP_SHARED && protection & PROT_WRITE) file->bytes().write_file(block, long(__unknown<__cause>("a file that is mapped for writing")));
  return block;
}
int munmap(void*, size_t) { return 0; }
int madvise(void*, size_t, int) { return 0; }

// The names in a directory, one after the other. They come sorted, which is one of the orders that a system may give.
struct __listing {
  char* names = nullptr;
  long bytes = 0, next = 0;

  bool read(const char* path) {
    bytes = __outside_list(path, nullptr, 0);
    if (__outside_is_known(bytes) && __system_result(bytes) < 0) return false;
    long room = __outside_is_known(bytes) ? bytes : 4096;
    __outside_list(path, names = __allocate<char>(room + 1, "heap", true), room);
    return true;
  }

  const char* take() {
    if (next >= bytes) return nullptr;
    const char* name = names + next;
    if (__outside_is_known(bytes)) next += strlen(name) + 1;
    return name;
  }
};

constexpr int DT_UNKNOWN = 0, DT_DIR = 4, DT_REG = 8;
struct dirent {
  unsigned char d_type;
  char d_name[256];
};
struct DIR {
  __listing listing;
  char* path;
  int dots;
  dirent entry;
};

DIR* opendir(const char* path) {
  DIR* directory = __allocate<DIR>(1, "heap", true);
  directory->path = strdup(path);
  return directory->listing.read(path) ? directory : nullptr;
}

dirent* readdir(DIR* directory) {
  const char* name = directory->dots < 2 ? &".."[1 - directory->dots++] : directory->listing.take();
  if (!name) return nullptr;
  char path[4096];
  snprintf(directory->entry.d_name, sizeof directory->entry.d_name, "%s", name);
  snprintf(path, sizeof path, "%s/%s", directory->path, name);
  directory->entry.d_type = directory->listing.next == 0 || __outside_status(path) == 2 ? DT_DIR : DT_REG;
  return &directory->entry;
}
int closedir(DIR*) { return 0; }

}  // namespace __c
