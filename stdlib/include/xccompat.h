/* Lets one header declare a function for both XC and C. C sees references as pointers and resources as words. */
#ifndef _XCCOMPAT_H
#define _XCCOMPAT_H

#ifdef __XC__
#define REFERENCE_PARAM(type, name) type &name
#define NULLABLE_REFERENCE_PARAM(type, name) type &?name
#define NULLABLE_RESOURCE(type, name) type ?name
#define NULLABLE_ARRAY_OF(type, name) type (&?name)[]
#define NULLABLE_ARRAY_OF_SIZE(type, name, size) type (&?name)[size]
#define ARRAY_OF_SIZE(type, name, size) type name[size]
#define CLIENT_INTERFACE(tag, name) client interface tag name
#define SERVER_INTERFACE(tag, name) server interface tag name
#else
#define REFERENCE_PARAM(type, name) type *name
#define NULLABLE_REFERENCE_PARAM(type, name) type *name
#define NULLABLE_RESOURCE(type, name) type name
#define NULLABLE_ARRAY_OF(type, name) type *name
#define NULLABLE_ARRAY_OF_SIZE(type, name, size) type *name
#define ARRAY_OF_SIZE(type, name, size) type *name
#define CLIENT_INTERFACE(tag, name) unsigned name
#define SERVER_INTERFACE(tag, name) unsigned name
#endif

#ifdef __XC__
#define streaming_chanend_t streaming chanend
#elif !defined(__ASSEMBLER__)
typedef unsigned chanend;
typedef unsigned streaming_chanend_t;
typedef unsigned timer;
typedef unsigned port;
typedef unsigned clock;
#endif

#endif
