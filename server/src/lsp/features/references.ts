import type { Location, Position } from "vscode-languageserver";
import { distinctBy } from "../../base/collections";
import { comparePlaces, placeKey } from "../../report/places";
import type { Place } from "../../report/report";
import { locationOf } from "../protocol/locations";
import { findAt, pipesAt, type View } from "./view";

/** From a pipe call, the calls at the other end; from a pipe's name, those at both; from a fence, its partners. */
export function referencesAt(view: View, position: Position, includeDeclaration: boolean): Location[] | undefined {
  const instances = pipesAt(view, position)?.items ?? [];
  const fences = findAt(view, position, view.design.fences, (fence) => [fence])?.items ?? [];
  const ends: Place[] = [
    ...instances.flatMap(({ pipe, call }) => pipe.calls.filter((other) => other.direction !== call?.direction)),
    ...fences.flatMap((fence) => fence.pairsWith),
  ];
  // With nothing but the other end in the list, an editor can go straight there.
  const declarations = includeDeclaration ? instances.flatMap(({ pipe, call }) => (call ? [] : pipe.place)) : [];
  const places = distinctBy([...declarations, ...ends.sort(comparePlaces)], placeKey);
  return places.length > 0 ? places.map((place) => locationOf(place, view.uriOf)) : undefined;
}
