#include "cases.hpp"

struct Shape {
  int made = Sides();
  Shape() { SEE(Sides()); }
  virtual ~Shape() { SEE(Sides()); }
  virtual int Sides() const { return 0; }
  virtual int Sides() { return -1; }
  virtual Shape* Clone() const { return new Shape(*this); }
};
struct Tagged { long tag = 77; virtual long Tag() const { return tag; } virtual ~Tagged() = default; };
struct Square : Tagged, Shape {
  int seen = Sides();
  ~Square() { SEE(Sides()); }
  int Sides() const override { return 4; }
  int Sides() override { return 40; }
  long Tag() const override { return tag + seen; }
  Square* Clone() const override { return new Square(*this); }
};

CASE(calls_while_constructing_and_destroying) {
  Square square;
  const Shape& shape = square;
  SEE(square.made); SEE(square.seen); SEE(shape.Sides()); SEE(static_cast<Shape&>(square).Sides()); SEE(shape.Shape::Sides());
}

CASE(slicing) {
  Square square;
  Shape copy = square, assigned;
  assigned = square;
  const Shape *a = &copy, *b = &assigned;
  SEE(a->Sides()); SEE(b->Sides());
  Shape& base = square;
  base = copy;
  SEE(base.Sides());
  std::vector<Tagged> all{square, square};
  SEE(all[1].Tag());
}

CASE(covariant_results_and_deletion) {
  Square square;
  Shape* clone = static_cast<Shape&>(square).Clone();
  SEE(clone->Sides());
  Square* exact = (&square)->Clone();
  SEE(exact->Tag());
  delete clone;
  delete static_cast<Tagged*>(exact);
  std::unique_ptr<Shape> owned = std::make_unique<Square>();
}

CASE(dynamic_casts) {
  Square square;
  Shape plain, *shape = &square, *none = nullptr;
  SEE(dynamic_cast<Square*>(shape) == &square); SEE(dynamic_cast<Square*>(&plain) == nullptr); SEE(dynamic_cast<Square*>(none) == nullptr);
  SEE(dynamic_cast<Tagged*>(shape)->Tag()); SEE(dynamic_cast<void*>(shape) == &square); SEE(dynamic_cast<const Square&>(*shape).seen);
  try { SEE(dynamic_cast<Square&>(plain).seen); } catch (const std::bad_cast&) { SEE(5); }
  SEE(typeid(*shape) == typeid(Square)); SEE(typeid(plain) != typeid(Square)); SEE(typeid(shape) == typeid(Shape*));
  SEE(typeid(int).name()[0]); SEE(typeid(*shape).name()[1]);
}

CASE(null_pointers_stay_null) {
  Square* none = nullptr;
  Shape* base = none;
  SEE(base == nullptr); SEE(static_cast<Square*>(base) == nullptr);
}

struct Stream {
  int width;
  Stream(int w = 1) : width(w) { SEE(w); }
  virtual ~Stream() { SEE(Kind()); }
  virtual int Kind() { return 1; }
};
struct In : virtual Stream { int in = 5; In() : Stream(2) { width += 10; SEE(Kind()); } ~In() { SEE(width + Kind()); } int Kind() override { return in; } };
struct Out : virtual Stream { char out = 6; Out(int extra); ~Out() { SEE(width + Kind()); } };
Out::Out(int extra) : Stream(3) { width += extra; SEE(Kind()); }
struct Both : In, Out { int both = 7; Both() : Stream(4), Out(100) { SEE(Kind()); } };
struct More : Both { More() { SEE(width); } };

CASE(virtual_bases) {
  Both both;
  Out& out = both;
  In* in = &both;
  out.width++;
  SEE(in->width); SEE(out.Kind()); SEE(sizeof(Both)); SEE(sizeof(In));
  Stream* stream = &out;
  SEE(dynamic_cast<Out*>(stream)->out); SEE(dynamic_cast<Both*>(stream)->both);
  Both copy = both;
  copy.width = 3;
  SEE(both.width);
  both = copy;
  SEE(in->width);
  Out sliced = out, alone(20);
  SEE(sliced.width); SEE(sliced.Kind());
  delete static_cast<Out*>(new More);
}

struct Count { int n = 0; };
struct Left : virtual Count { void Add() { n += 1; } };
struct Right : virtual Count { void Double() { n *= 2; } };
struct Diamond : Left, Right {};
struct Twice1 : Count {};
struct Twice2 : Count {};
struct Twice : Twice1, Twice2 {};

CASE(shared_and_repeated_bases) {
  Diamond all[2];
  all[1].Add(); all[1].Double(); all[1].Add();
  SEE(all[1].n); SEE(all[0].n);
  Twice twice;
  twice.Twice1::n = 3;
  twice.Twice2::n = 4;
  SEE(static_cast<Twice1&>(twice).n); SEE(static_cast<Twice2&>(twice).n);
}

struct Reader { virtual int Read() = 0; virtual ~Reader() = default; };
struct Writer { virtual void Write(int) = 0; };
struct Source : virtual Reader { int Read() override { return 9; } };
struct Device : Source, virtual Reader, Writer { int last = 0; void Write(int x) final { last = x; } };

CASE(interfaces) {
  Device device;
  Writer& writer = device;
  Reader& reader = device;
  writer.Write(reader.Read());
  SEE(device.last);
  int (Reader::*read)() = &Reader::Read;
  SEE((reader.*read)());
}

struct Padded { int a; char b; Padded() : a(1), b(2) {} };
struct InPadding : Padded { char c = 3; };
struct Nothing {};
struct AfterNothing : Padded, Nothing { AfterNothing() : Nothing() {} };

CASE(padding_belongs_to_the_derived_class) {
  InPadding object;
  static_cast<Padded&>(object) = Padded();
  SEE(object.c); SEE(sizeof object); SEE(AfterNothing().a);
}
