// Records are the `@unmanaged` classes of assembly/. Their layouts are in build/abi.js, which the build generates.

/** The address of a record, which no kernel takes for that of another kind. */
export type AddressOf<Name extends string> = number & { readonly record: Record<Name, true> };

export type Storage = 'u8' | 'i32' | 'f32' | 'f64' | 'v128';

/** `Scalars` has the type of each field but the vectors, which are reached by address. */
export interface Layout<Name extends string, Scalars, Vectors extends string> {
  readonly bytes: number;
  readonly fields: Readonly<Record<keyof Scalars | Vectors, readonly [offset: number, Storage]>>;
  /** For the type checker only. */
  readonly types?: [Name, Scalars, Vectors];
}
