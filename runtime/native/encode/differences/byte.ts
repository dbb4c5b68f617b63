// Recorded from perl by scripts/record-encodings.mjs.

export default {
  AdobeStandardEncoding: {
    mimeName: "Adobe-Standard-Encoding",
    without: "7f",
    decodes:
      "27:2019 60:2018 a1:a1+2,2044,a5,192,a7,a4,27,201c,ab,2039+1,fb01+1 b1:2013,2020+1,b7 b6:b6,2022,201a,201e,201d,bb,2026,2030 bf:bf c1:60,b4,2c6,2dc,af,2d8+1,a8 ca:2da,b8 cd:2dd,2db,2c7,2014 e1:c6 e3:aa e8:141,d8,152,ba f1:e6 f5:131 f8:142,f8,153,df",
    encodes: "a0:20 ad:2d 2c9:c5 2215:a4 2219:b4",
  },
  MacArabic: {
    without: "20-24 26-2b 2d-2f 3a 3c-3e 5b-5f 7b-7d 7f",
    decodes:
      "80:c4,a0,c7,c9,d1,d6,dc,e1,e0,e2,e4,6ba,ab,e7,e9,e8,ea+1,ed,2026,ee+1,f1,f3,bb,f4,f6+1,fa,f9,fb+1,20+4,66a,26+5,60c,2d+2,660+9,3a,61b,3c+2,61f,274a,621+19,5b+4,640+12,67e,679,686,6d5,6a4,6af,688,691,7b+2,698,6d2",
  },
  MacCentralEurRoman: {
    without: "7f",
    decodes:
      "80:c4,100+1,c9,104,d6,dc,e1,105,10c,e4,10d,106+1,e9,179+1,10e,ed,10f,112+1,116,f3,117,f4,f6,f5,fa,11a+1,fc,2020,b0,118,a3,a7,2022,b6,df,ae,a9,2122,119,a8,2260,123,12e+1,12a,2264+1,12b,136,2202,2211,142,13b+3,139+1,145+1,143,ac,221a,144,147,2206,ab,bb,2026,a0,148,150,d5,151,14c,2013+1,201c+1,2018+1,f7,25ca,14d,154+1,158,2039+1,159,156+1,160,201a,201e,161,15a+1,c1,164+1,cd,17d+1,16a,d3+1,16b,16e,da,16f+4,dd,fd,137,17b,141,17c,122,2c7",
  },
  MacCroatian: { without: "7f", decodes: "bd:3a9 d8:f8ff db:20ac" },
  MacCyrillic: { without: "7f", decodes: "a2:490 b6:491 ff:20ac" },
  MacFarsi: {
    without: "20-24 26-2b 2d-2f 3a 3c-3e 5b-5f 7b-7d 7f",
    decodes:
      "80:c4,a0,c7,c9,d1,d6,dc,e1,e0,e2,e4,6ba,ab,e7,e9,e8,ea+1,ed,2026,ee+1,f1,f3,bb,f4,f6+1,fa,f9,fb+1,20+4,66a,26+5,60c,2d+2,6f0+9,3a,61b,3c+2,61f,274a,621+19,5b+4,640+12,67e,679,686,6d5,6a4,6af,688,691,7b+2,698,6d2",
  },
  MacGreek: { without: "7f", decodes: "9c:20ac af:b7 ff:ad" },
  MacIcelandic: { without: "7f", decodes: "bd:3a9 db:20ac f0:f8ff" },
  MacRoman: { without: "7f", decodes: "bd:3a9 db:20ac f0:f8ff" },
  MacRomanian: { without: "7f", decodes: "af:218 bd:3a9 bf:219 db:20ac de:21a+1 f0:f8ff" },
  MacRumanian: { decodes: "f0:f8ff" },
  MacSami: {
    without: "27",
    decodes:
      "28:27 80:c4+1,c7,c9,d1,d6,dc,e1,e0,e2,e4,e3,e5,e7,e9,e8,ea+1,ed,ec,ee+1,f1,f3,98,f4,f6,f5,fa,f9,fb+1,dd,b0,10c,a3,a7,2022,b6,df,ae,a9,2122,b4,a8,2260,c6,d8,110,14a,21e+1,160,166,2202,17d,10d,111,14b,161,167,17e,e6,f8,bf,a1,ac,221a,192,2248,2206,ab,bb,2026,a0,c0,c3,d5,152+1,2013+1,201c+1,2018+1,f7,25ca,ff,178,2044,a4,d0,f0,de,fe,fd,b7,201a,201e,2030,c2,ca,c1,cb,c8,cd+2,cc,d3+1,f8ff,d2,da+1,d9,131,1b7,292,1ee+1,1e4+5",
  },
  MacTurkish: { without: "7f", decodes: "bd:3a9 f0:f8ff f5:f8a0" },
  cp1006: {
    decodes:
      "80:80+20,6f0+9,60c,61b,ad,61f,fe81,fe8d b2:fe8e+1,fe91,fb56,fb58,fe93,fe95,fe97,fb66,fb68,fe99,fe9b,fe9d,fe9f,fb7a,fb7c,fea1,fea3,fea5,fea7,fea9,fb84,feab,fead,fb8c,feaf,fb8a,feb1,feb3,feb5,feb7,feb9,febb,febd,febf,fec1,fec5,fec9+8,fed3,fed5,fed7,fed9,fedb,fb92,fb94,fedd,fedf+2,fee3,fb9e,fee5,fee7,fe85,feed,fba6,fba8+2,fe80,fe89+2,fef1+2,fbb0,fbae,fe7c+1",
  },
  cp1250: { mimeName: "windows-1250" },
  cp1251: { mimeName: "windows-1251" },
  cp1252: { mimeName: "windows-1252" },
  cp1253: { mimeName: "windows-1253" },
  cp1254: { mimeName: "windows-1254" },
  cp1255: { mimeName: "windows-1255", without: "ca" },
  cp1256: { mimeName: "windows-1256" },
  cp1257: { mimeName: "windows-1257" },
  cp1258: { mimeName: "windows-1258" },
  cp424: {
    mimeName: "IBM424",
    without: "70 72-73 75-77",
    decodes:
      "4:9c,9,86,7f,97,8d+1 14:9d,85,8,87 1a:92,8f 20:80+4,a,17,1b,88+4,5+2,90+1,16,93+3,4,98+3,14+1,9e,1a,20,5d0+8,a2,2e,3c,28,2b,7c,26,5d9+8,21,24,2a,29,3b,ac,2d,2f,5e2+7,a6,2c,25,5f,3e+1 71:5ea 74:a0 78:2017,60,3a,23,40,27,3d,22 81:61+8,ab,bb 8f:b1,b0,6a+8 9d:b8 9f:a4,b5,7e,73+7 af:ae,5e,a3,a5,b7,a9,a7,b6,bc+2,5b,5d,af,a8,b4,d7,7b,41+8,ad d0:7d,4a+8,b9 e0:5c,f7,53+7,b2 f0:30+9,b3 ff:9f",
  },
  cp437: { mimeName: "IBM437" },
  cp737: {},
  cp775: { mimeName: "IBM775" },
  cp850: { mimeName: "IBM850" },
  cp852: { mimeName: "IBM852" },
  cp855: { mimeName: "IBM855" },
  cp856: {},
  cp857: { mimeName: "IBM857" },
  cp858: {},
  cp860: { mimeName: "IBM860" },
  cp861: { mimeName: "IBM861" },
  cp862: { mimeName: "IBM862" },
  cp863: { mimeName: "IBM863" },
  cp864: { mimeName: "IBM864" },
  cp865: { mimeName: "IBM865" },
  cp866: { mimeName: "IBM866" },
  cp869: { mimeName: "IBM869" },
  cp874: {},
  "hp-roman8": { mimeName: "hp-roman8", without: "ef", decodes: "ff:ff" },
  "iso-8859-2": { mimeName: "ISO-8859-2" },
  "iso-8859-3": { mimeName: "ISO-8859-3" },
  "iso-8859-4": { mimeName: "ISO-8859-4" },
  "iso-8859-5": { mimeName: "ISO-8859-5" },
  "iso-8859-6": { mimeName: "ISO-8859-6" },
  "iso-8859-7": { mimeName: "ISO-8859-7" },
  "iso-8859-8": { mimeName: "ISO-8859-8" },
  "iso-8859-9": { mimeName: "ISO-8859-9" },
  "iso-8859-10": { mimeName: "ISO-8859-10" },
  "iso-8859-11": {},
  "iso-8859-13": { mimeName: "ISO-8859-13" },
  "iso-8859-14": { mimeName: "ISO-8859-14" },
  "iso-8859-15": { mimeName: "ISO-8859-15" },
  "iso-8859-16": { mimeName: "ISO-8859-16" },
  "koi8-f": {
    decodes:
      "80:2500,2502,250c,2510,2514,2518,251c,2524,252c,2534,253c,2580,2584,2588,258c,2590+1,2018+1,201c+1,2022,2013+1,a9,2122 9b:bb,ae,ab,b7,a4,a0,452+1,451,454+8,491,45e+1,2116,402+1,401,404+8,490,40e+1,44e,430+1,446,434+1,444,433,445,438+7,44f,440+3,436,432,44c,44b,437,448,44d,449,447,44a,42e,410+1,426,414+1,424,413,425,418+7,42f,420+3,416,412,42c,42b,417,428,42d,429,427,42a",
  },
  "koi8-r": { mimeName: "KOI8-R" },
  "koi8-u": { mimeName: "KOI8-U" },
  nextstep: {
    decodes:
      "80:a0,c0+5,c7+f,d9+5,b5,d7,f7,a9,a1+2,2044,a5,192,a7,a4,2019,201c,ab,2039+1,fb01+1,ae,2013,2020+1,b7,a6,b6,2022,201a,201e,201d,bb,2026,2030,ac,bf,b9,2cb,b4,2c6,2dc,af,2d8+1,a8,b2,2da,b8,b3,2dd,2db,2c7,2014,b1,bc+2,e0+5,e7+5,c6,ed,aa,ee+3,141,d8,152,ba,f2+4,e6,f9+2,131,fc+1,142,f8,153,df,fe+1 ff:fffd",
  },
  viscii: { mimeName: "VISCII" },
};
