#include "say.hpp"

namespace fs = std::filesystem;

void Streams() {
  std::ifstream in("data/table.txt"), none("data/none.txt");
  int rows, columns;
  std::string line;
  SAY(in.is_open(), none.is_open(), int(none.rdstate()), bool(in >> rows >> columns), rows, columns);
  while (std::getline(in, line)) SAY(line, in.eof());
  in.close();
  in.open(fs::path("data") / "table.txt", std::ios::binary | std::ios::ate);
  SAY(long(in.tellg()), bool(in.seekg(0)), std::string(std::istreambuf_iterator<char>(in), std::istreambuf_iterator<char>()));
  std::stringstream whole;
  whole << std::ifstream("data/table.txt").rdbuf();
  SAY(whole.str());

  {
    std::ofstream out("numbers.txt");
    for (int i = 0; i < 2500; i++) out << i * 7919 << (i % 10 == 9 ? '\n' : ' ');
    SAY(long(out.tellp()));
  }
  std::ofstream("numbers.txt", std::ios::app) << 1.5;
  std::ifstream back("numbers.txt");
  double sum = 0;
  for (double number; back >> number;) sum += number;
  SAY(sum, int(back.rdstate()));
  back.clear();
  std::vector<char> block(30000);
  back.seekg(3).read(block.data(), block.size());
  SAY(back.gcount(), back.eof(), std::string(block.data() + 17000, 20));

  std::fstream both("records.bin", std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary);
  for (int i = 0; i < 10; i++) both.write((char*)&i, sizeof i);
  int record = 77;
  both.seekp(8).write((char*)&record, 4);
  both.read((char*)&record, 4);
  SAY(record, long(both.tellg()));
  both.seekg(8).read((char*)&record, 4);
  SAY(record, std::fstream("none.bin").is_open());
  std::fstream table("data/table.txt", std::ios::in);
  SAY(int((table << 1).rdstate()));
}

void Stdio() {
  FILE* file = fopen("data/table.txt", "r");
  int rows, columns;
  float first, second;
  char line[8];
  SAY(fopen("none", "rb") == nullptr, errno, fscanf(file, "%d %d %f,%f,", &rows, &columns, &first, &second), columns, second, ftell(file));
  SAY(fscanf(file, "%d", &rows), ungetc(fgetc(file), file));
  while (fgets(line, sizeof line, file)) SAY(line, feof(file));
  SAY(fscanf(file, "%d", &rows), fseek(file, -4, SEEK_END), feof(file), fread(line, 3, 2, file), feof(file), ftell(file), fseek(file, -1, SEEK_SET));
  SAY(fputc('x', file), ferror(file), fputs("x", file), fprintf(file, "%d", 1), fwrite("x", 1, 1, file));
  rewind(file);
  char* text = nullptr;
  size_t capacity = 0;
  for (ssize_t length; (length = getline(&text, &capacity, file)) >= 0;) SAY(length, text);
  fclose(file);

  file = fopen("log.txt", "w+");
  SAY(fprintf(file, "%s=%03d%300s\n", "n", 7, "x"), fputc('!', file), fwrite("abcd", 2, 2, file), ftell(file));
  rewind(file);
  SAY(fscanf(file, "n=%d %s", &rows, line), rows, line);
  fclose(file);
  SAY(rename("log.txt", "old.txt"), access("log.txt", R_OK), remove("old.txt"), remove("old.txt"));

  std::string word;
  SAY(bool(std::cin >> rows), scanf("%d", &columns), getchar(), bool(std::cin >> word), rows, columns, word);
  fprintf(stderr, "%s", "");
}

void System() {
  int descriptor = open("data/table.txt", O_RDONLY);
  struct stat status;
  char bytes[8];
  SAY(fstat(descriptor, &status), status.st_size, read(descriptor, bytes, 3), lseek(descriptor, 1, SEEK_CUR), read(descriptor, bytes, 3), bytes[2]);
  char* mapped = (char*)mmap(nullptr, status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  SAY(mapped == MAP_FAILED, mapped, close(descriptor), open("none", O_RDONLY), stat("data", &status), S_ISDIR(status.st_mode), stat("none", &status));

  SAY(fs::exists("data"), fs::is_regular_file("data"), fs::file_size("data/table.txt"), fs::create_directories("out/deep"), fs::is_directory("out"));
  std::ofstream("out/b.txt") << "b";
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator("out")) names.push_back(entry.path().string());
  DIR* directory = opendir("data");
  while (dirent* entry = readdir(directory)) names.push_back(entry->d_name);
  std::sort(names.begin(), names.end());
  for (const std::string& name : names) SAY(name);
  for (fs::path path : {"a/b.tar.gz", "/a", "a/", ".hidden", "..", "", "/", "a//b"})
    SAY(path.filename().string(), path.stem().string(), path.extension().string(), path.parent_path().string(), (path / "c").string(), path.replace_extension("x").string());
}

void Run() {
  Streams();
  Stdio();
  System();
}
